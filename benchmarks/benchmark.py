"""Measures icseg and its peers side by side, each as a process of its own. scripts/benchmark.sh runs this."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import tifffile

import phantoms
from common import BUILD, COLIN27, ICSEG, icseg, write_colin27
from comparison import compare_on_colin27, compare_on_phantom
from things import compare_boxes, compare_objects, compare_particles, compare_seeds, demo_nuclei, generate
from timing import measure, race
from tissues import compare_tissues


def peers(folder: Path) -> None:
    compare_on_colin27(folder)
    compare_on_phantom(folder, 512, 2, 1)
    compare_on_phantom(folder, 128, 3, 2)


def objects(folder: Path) -> None:
    compare_objects(folder, *demo_nuclei())
    compare_objects(folder, *generate((512, 512), 100, 14))
    compare_objects(folder, *generate((96, 96, 96), 12, 14))
    compare_seeds(folder, (96, 96, 96), 12, 14)


def boxes(folder: Path) -> None:
    compare_boxes(folder, (96, 96, 96), 12, 14)
    subprocess.run([BUILD / "venv/bin/python", Path(__file__).with_name("time_box.py")], check=True)


def particles(folder: Path) -> None:
    compare_particles(folder, (256, 256), 70, 10, copies=4)
    compare_particles(folder, (64, 64, 64), 40, 7, copies=8)


def tissues(folder: Path) -> None:
    for strength, noise in ((0.8, 0.02), (0.4, 0.08)):
        compare_tissues(folder, strength, noise)


def options(folder: Path) -> None:
    source, scan, surface = write_colin27(folder), phantoms.read(COLIN27), folder / "surface.vtp"
    brain = phantoms.write(folder / "brain.mha", phantoms.read(COLIN27.with_name("ch2bet.nii.gz")))
    channels: list[object] = []
    for level in (60, 255):
        other = np.random.default_rng(level).normal(np.abs(scan - float(level)), 5 * (scan > 0)).astype(np.float32)
        channels += ["--add-channel", phantoms.write(folder / f"{level}.mha", other)]
    rows: dict[str, list[object]] = {
        flags: list(flags.split()) for flags in ("", "--objects", "--classes auto", "--model ideal")
    }
    rows["--classes 3 --bias-correct, in the brain"] = ["--classes", 3, "--bias-correct", "--mask", brain]
    rows |= {"Three channels": channels, "--surface": ["--surface", surface]}
    costs = race(*(icseg(source, *flags) for flags in rows.values()))
    print("\nOptions on Colin27")
    for name, cost in zip(rows, costs, strict=True):
        print(f"{name or 'The default'}: {cost.seconds} s, {cost.seconds / costs[0].seconds:.2f} times")
    print(f"The surfaces take {surface.stat().st_size / 1e6:.0f} MB")


def print_threads(source: Path) -> None:
    """Runs are compared in pairs, because a single lucky run would decide a ratio of the fastest."""
    pairs = [[measure(icseg(source, "--threads", threads)) for threads in (1, 2)] for _ in range(9)]
    gains = [one.seconds / two.seconds for one, two in pairs]
    print(f"\nTwo threads: {median(gains):.2f} times as fast as one, from {min(gains):.2f} to {max(gains):.2f}")
    # Whenever one of two threads waits, the other is at serial work.
    runs = [measure([ICSEG, COLIN27, source.with_name("labels.nii.gz"), "--threads", 2]) for _ in range(9)]
    print(f"Serial share, compressed: {median(2 * run.seconds / run.processor_seconds - 1 for run in runs):.1%}")


def print_replay(name: str, source: Path) -> None:
    print(
        f"Simulated on {name}:",
        subprocess.check_output([BUILD / "benchmarks/icsegReplaySchedule", source], text=True),
        end="",
    )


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
    print_replay("Colin27", source)
    phantoms.write_noisy(large, 512, 3, 2)
    print_replay("the phantom at 512^3", large)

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
    correction = """
import itk_icseg, numpy as np, sys, timeit
scan = np.fromfile(sys.argv[1], np.uint8)[-181 * 217 * 181 :].reshape(181, 217, 181)
scan, seeds = np.pad(scan, ((37, 38), (19, 20), (37, 38)), sys.argv[2]), np.zeros((256,) * 3, np.uint8)
seeds[128, 100:150, 100], seeds[128, 30, 100:150], seeds[128, 100:150, 150] = 1, 2, 3
print(timeit.timeit(lambda first=itk_icseg.grow(scan, seeds, full_output=True): first.regrow(seeds).labels, number=1))
"""
    source = write_colin27(folder)
    ratio = fastest(BUILD / "venv/bin/python", "-c", program, source) / fastest(
        BUILD / "benchmarks/icsegTimeFilter", source
    )
    print(f"\nPython takes {ratio:.2f} of the C++ filter's time on Colin27")
    for padding in ("constant", "reflect"):
        seconds = fastest(BUILD / "venv/bin/python", "-c", correction, source, padding)
        print(f"A correction of seeds on Colin27, padded to 256^3 ({padding}), takes {seconds:.2f} s")


def large(folder: Path) -> None:
    source, report = folder / "source.mha", folder / "report.json"
    for side in (256, 512, 1024):
        phantoms.write_noisy(source, side, 3, 2)
        [cost] = race(icseg(source, "--report", report))
        outcome = "{regions} regions, {passes} passes".format(**json.loads(report.read_text()))
        print(f"\n{side}^3: {cost.seconds} s, {cost.mebibytes:.0f} MiB, {outcome}")
        arguments = (
            BUILD / "venv/bin/python",
            Path(__file__).with_name("on_dask.py"),
            source,
            side,
            2,
            *[1] * (side == 1024),
        )
        subprocess.run(list(map(str, arguments)), check=True)

    pixels = np.memmap(source, np.float32, "r", source.stat().st_size - 4 * side**3, (side,) * 3)
    tifffile.imwrite(folder / "stack.tif", iter(pixels), shape=pixels.shape, dtype=pixels.dtype, bigtiff=True)
    cost = measure(icseg(folder / "stack.tif"))
    print(f"  From a TIFF stack: {cost.seconds} s, {cost.mebibytes:.0f} MiB")


def huge(_: Path) -> None:
    subprocess.run(["/usr/bin/time", "-f", "%e s, %M KiB", BUILD / "benchmarks/icsegBeyond32Bits"], check=True)


PARTS = {
    part.__name__: part for part in (peers, objects, boxes, particles, tissues, options, scaling, python, large, huge)
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"Choose among: {', '.join(PARTS)}")
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
            PARTS[name](Path(scratch))
