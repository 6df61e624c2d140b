"""Measures icseg and its peers side by side, each as a process of its own. scripts/benchmark.sh runs this."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

import phantoms
from common import BUILD, COLIN27, ICSEG, icseg, write_colin27
from comparison import compare_on_colin27, compare_on_phantom
from timing import measure, race


def peers(folder: Path) -> None:
    compare_on_colin27(folder)
    compare_on_phantom(folder, 512, 2, 1)
    compare_on_phantom(folder, 192, 3, 2)


def print_threads(source: Path) -> None:
    """Runs are compared in pairs, because a single lucky run would decide a ratio of the fastest."""
    pairs = [[measure(icseg(source, "--threads", threads)) for threads in (1, 2)] for _ in range(9)]
    gains = [one.seconds / two.seconds for one, two in pairs]
    print(f"\nTwo threads: {median(gains):.2f} times as fast as one, from {min(gains):.2f} to {max(gains):.2f}")
    # Whenever one of two threads waits, the other is at serial work.
    print(f"Serial share: {median(2 * two.seconds / two.processor_seconds - 1 for _, two in pairs):.1%}")


def print_memory(source: Path) -> None:
    start_up, voxels = measure([ICSEG, "--version"]).mebibytes, phantoms.read(source).size
    for pieces in (1, 16):
        peak = measure(icseg(source, "--threads", 2, "--stream-divisions", pieces)).mebibytes
        print(
            f"In {pieces} piece(s): {(peak - start_up) * 2**20 / voxels:.1f} bytes per voxel beyond {start_up:.0f} MiB"
        )


def print_growth(name: str, small: Path, large: Path) -> None:
    before, after = race(icseg(small), icseg(large))
    print(f"{name}: {after.seconds / before.seconds:.1f} times the time")


def scaling(folder: Path) -> None:
    source, small, large = write_colin27(folder), folder / "small.mha", folder / "large.mha"
    print_threads(source)
    print_memory(source)

    phantoms.write_noisy(small, 128, 3, 2)
    phantoms.write_noisy(large, 276, 3, 2)
    print_growth("Ten times the voxels", small, large)
    image = phantoms.read(COLIN27)
    block = image[50:140, 60:160, 40:140]
    print_growth(
        "Ten times the regions", phantoms.write(small, block), phantoms.write(large, np.tile(block, (1, 2, 5)))
    )
    print_growth("Four times the voxels, by a flat border", source, phantoms.write(large, np.pad(image, 56)))


def python(folder: Path) -> None:
    def fastest(*command: object) -> float:
        return min(float(subprocess.check_output(list(map(str, command)))) for _ in range(3))

    program = """
import itk, sys, timeit
image, segment = itk.imread(sys.argv[1]), itk.information_criterion_segmentation_image_filter
print(timeit.timeit(lambda: segment(image), number=1))
"""
    source = write_colin27(folder)
    ratio = fastest(BUILD / "venv/bin/python", "-c", program, source) / fastest(
        BUILD / "benchmarks/icsegTimeFilter", source
    )
    print(f"\nPython takes {ratio:.2f} of the C++ filter's time on Colin27")


def large(folder: Path) -> None:
    source, report, rates = folder / "source.mha", folder / "report.json", []
    for side in (256, 1024):
        phantoms.write_noisy(source, side, 3, 2)
        [cost] = race(icseg(source, "--report", report))
        found = json.loads(report.read_text())
        outcome = f"{found['regions']} regions, {found['passes']} passes"
        rates.append(cost.seconds / side**3)
        print(f"\n{side}^3: {cost.seconds} s, {cost.mebibytes:.0f} MiB, {outcome}")
    print(f"Streamed, a voxel takes {rates[1] / rates[0]:.2f} times as long")


def huge(_: Path) -> None:
    subprocess.run(["/usr/bin/time", "-f", "%e s, %M KiB", BUILD / "benchmarks/icsegBeyond32Bits"], check=True)


PARTS = {part.__name__: part for part in (peers, scaling, python, large, huge)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"Choose among: {', '.join(PARTS)}")
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
            PARTS[name](Path(scratch))
