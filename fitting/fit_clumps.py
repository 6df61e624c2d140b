"""Usage: fit_clumps.py PARTER FOLDER OUTPUT. Fits the criterion that counts the particles in a clump.

PARTER is the program icsegPartSpecimens, built with the fitted networks. FOLDER takes specimens that those have not
seen, and OUTPUT is the folder of the models.
"""

import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import specimens
from fit_particles import SEED, SPECIMENS, contrast_of
from scenes import Scene
from weights_file import write_weights

COUNTS = {2: 500, 3: 200}


def fit(parter: str, folder: Path, dimension: int) -> list[str]:
    paths = [folder / f"{dimension}-{number}.scene" for number in range(COUNTS[dimension])]
    for seed, path in enumerate(paths, SEED * 10**6 + SPECIMENS[dimension]):
        specimen = specimens.generate(dimension, seed)
        pixels = specimen.brightness / contrast_of(specimen, seed)
        Scene(pixels, specimen.things, (1.0,) * dimension).save(path)
    *costs, score = map(float, subprocess.run([parter, *paths], check=True, capture_output=True).stdout.split())
    print(f"{dimension}D: F1 {score:.3f}", flush=True)
    return [f"{cost:.3f}" for cost in costs]


def main(parter: str, folder: Path, output: Path) -> None:
    with ProcessPoolExecutor() as pool:
        planes, volumes = pool.map(partial(fit, parter, folder), (2, 3))
    write_weights(output / "planes-costs.txt", planes)
    write_weights(output / "volumes-costs.txt", volumes)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
