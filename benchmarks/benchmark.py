"""Measures icseg and its peers side by side, each as a process of its own. scripts/benchmark.sh runs this."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import SimpleITK as sitk

import phantoms

BUILD = Path(__file__).parent.parent / "build"
ICSEG = BUILD / "bin/icseg"
COLIN27 = "/usr/share/mricron/templates/ch2.nii.gz"


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def measure(*command: object, repeats: int = 1) -> Cost:
    """The fastest of the runs."""
    costs = []
    for _ in range(repeats):
        timed = ["/usr/bin/time", "-f", "%e %M", *map(str, command)]
        seconds, kibibytes = subprocess.run(timed, capture_output=True, text=True, check=True).stderr.split()[-2:]
        costs.append(Cost(float(seconds), int(kibibytes) / 1024))
    return min(costs)


def run(method: str, parameter: float, source: Path) -> tuple[Cost, phantoms.Array]:
    output = source.with_name("labels.mha")
    if method == "icseg":
        cost = measure(ICSEG, source, output)
    else:
        cost = measure(sys.executable, Path(__file__).with_name("peers.py"), method, parameter, source, output)
    return cost, phantoms.connected(phantoms.read(output))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def write_colin27(folder: Path) -> Path:
    sitk.WriteImage(sitk.GetImageFromArray(phantoms.read(Path(COLIN27))), str(folder / "colin27.mha"))
    return folder / "colin27.mha"


def compare_on_phantom(folder: Path, side: int, dimension: int, snr: float) -> None:
    """Each peer gets the parameter with the least error."""
    source = folder / "phantom.mha"
    sigma = phantoms.write_noisy(source, side, dimension, snr)
    image, truth = phantoms.read(source), phantoms.garden(side, phantoms.depths_of(side, dimension)).squeeze()
    true_mdl = phantoms.mdl(image, phantoms.connected(truth))
    sweeps: dict[str, list[float]] = {
        "icseg": [0],
        "Region merging": [4, 16, 64, 256],
        "SLIC": [4, 8, 16],
        "Watershed": [factor * sigma for factor in (0.05, 0.1, 0.2, 0.4)],
        "Cut pursuit": [factor * sigma**2 for factor in (1, 2, 4)],
    }
    print(f"\nPhantom {side}^{dimension} at snr {snr}")
    print_row("Method", "Parameter", "Seconds", "MiB", "Regions", "Error / sigma", "MDL less the truth's")
    for method, parameters in sweeps.items():
        rows = []
        for parameter in parameters:
            cost, regions = run(method, parameter, source)
            error = np.sqrt(np.mean((phantoms.fitted(image, regions) - truth) ** 2)) / sigma
            rows.append((error, cost, parameter, regions.max() + 1, phantoms.mdl(image, regions) - true_mdl))
        error, cost, parameter, count, gap = min(rows)
        print_row(method, f"{parameter:.3g}", cost.seconds, round(cost.mebibytes), count, f"{error:.3f}", f"{gap:+.0f}")


def peers(folder: Path) -> None:
    # A real scan has no truth to sweep against, so each peer gets one usual setting.
    source = write_colin27(folder)
    image = phantoms.read(source)
    print("\nColin27")
    print_row("Method", "Parameter", "Seconds", "MiB", "Regions", "Head's variance explained")
    for method, parameter in {"icseg": 0, "Region merging": 64, "SLIC": 8, "Watershed": 2, "Cut pursuit": 200}.items():
        cost, regions = run(method, parameter, source)
        explained = 1 - (image - phantoms.fitted(image, regions))[image > 0].var() / image[image > 0].var()
        print_row(method, parameter, cost.seconds, round(cost.mebibytes), regions.max() + 1, f"{explained:.3f}")
    compare_on_phantom(folder, 512, 2, 1)
    compare_on_phantom(folder, 192, 3, 2)


def scaling(folder: Path) -> None:
    def cost(source: Path, *flags: object) -> Cost:
        return measure(ICSEG, source, folder / "labels.mha", *flags, repeats=3)

    colin27, source = write_colin27(folder), folder / "source.mha"
    one, two = cost(colin27, "--threads", 1), cost(colin27, "--threads", 2)
    gain = one.seconds / two.seconds
    print(f"\nTwo threads: {gain:.2f} times as fast, which implies a serial share of {2 / gain - 1:.0%}")
    image = phantoms.read(colin27)
    start_up = measure(ICSEG, "--version").mebibytes
    for name, peak in (("in one piece", two), ("in 16 pieces", cost(colin27, "--stream-divisions", 16))):
        print(f"Colin27 {name}: {(peak.mebibytes - start_up) * 2**20 / image.size:.1f} bytes per voxel", end="")
        print(f" beyond the {start_up:.0f} MiB at start-up")

    times = []
    for side in (128, 276):
        phantoms.write_noisy(source, side, 3, 2)
        times.append(cost(source).seconds)
    for copies in ((1, 1, 1), (1, 2, 5)):
        sitk.WriteImage(sitk.GetImageFromArray(np.tile(image[50:140, 60:160, 40:140], copies)), str(source))
        times.append(cost(source).seconds)
    print(f"Ten times the voxels: {times[1] / times[0]:.1f} times the time")
    print(f"Ten times the regions: {times[3] / times[2]:.1f} times the time")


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
    for side, repeats in ((256, 3), (1024, 1)):
        phantoms.write_noisy(source, side, 3, 2)
        cost = measure(ICSEG, source, folder / "labels.mha", "--report", report, repeats=repeats)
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
