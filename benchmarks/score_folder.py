"""Scores the defaults on any images with labels. scripts/score.sh runs this.

Each subfolder holds `image.*` and `labels.*`, with a number for each thing and 0 for the rest. Those whose names agree
up to the last hyphen make one row.
"""

import argparse
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

import numpy as np
import SimpleITK as sitk
from scipy import ndimage

from common import ICSEG
from phantoms import Array
from scores import dice, f1


def _listed(*indices: Array) -> str:
    return ",".join(str(number) for index in indices for number in index[::-1])


class Case:
    def __init__(self, folder: Path, scratch: Path) -> None:
        [self.image], [truth] = folder.glob("image.*"), folder.glob("labels.*")
        labels = sitk.ReadImage(truth)
        numbers = sitk.GetArrayFromImage(labels)
        self.things = np.searchsorted(np.union1d(numbers, [0]), numbers)
        self.spacing, self.output, self.random = (
            labels.GetSpacing()[::-1],
            scratch / "labels.mha",
            np.random.default_rng(0),
        )

    def segment(self, *flags: str) -> Array:
        subprocess.run([ICSEG, self.image, self.output, "--quiet", *flags], check=True)
        return np.asarray(sitk.GetArrayFromImage(sitk.ReadImage(self.output)), np.int64)

    def box(self, thing: Array, slack: float) -> list[str]:
        """Each side moves out by up to a share of the thing's extent."""
        places = np.argwhere(thing)
        before, after = np.rint(self.random.uniform(0, slack, (2, thing.ndim)) * (np.ptp(places, axis=0) + 1)).astype(
            int
        )
        return ["--box", _listed(np.maximum(places.min(axis=0) - before, 0), places.max(axis=0) + after)]

    def click(self, inside: Array, outside: Array) -> list[str]:
        """At the deepest point of either part."""
        clicks: list[tuple[float, list[str]]] = [(0, [])]
        for flag, part in (("--inside", inside), ("--outside", outside)):
            for spans in ndimage.find_objects(part.astype(np.uint8)):
                depths = ndimage.distance_transform_edt(np.pad(part[spans], 1), self.spacing)
                place = np.argwhere(depths == depths.max())[0] + [span.start - 1 for span in spans]
                clicks.append((depths.max(), [flag, _listed(place)]))
        return max(clicks)[1]

    def slice_box(self, thing: Array) -> list[str]:
        section = np.zeros_like(thing)
        widest = np.count_nonzero(thing, axis=(1, 2)).argmax()
        section[widest] = thing[widest]
        return [*self.box(section, 0.1), "--follow"]

    def prompted(self, prompt: Callable[[Array], list[str]], clicks: int = 0) -> list[float]:
        """The Dice score of each thing after so many corrections."""
        scores = []
        for thing in (self.things == number for number in range(1, self.things.max() + 1)):
            flags = prompt(thing)
            found = self.segment(*flags) > 0
            for _ in range(clicks):
                flags += self.click(thing & ~found, found & ~thing)
                found = self.segment(*flags) > 0
            scores.append(2 * np.count_nonzero(thing & found) / (thing.sum() + found.sum()))
        return scores


COLUMNS: dict[str, Callable[[Case], list[float]]] = {
    "regions": lambda case: [dice(case.things, case.segment()).max(axis=1).mean()],
    "objects": lambda case: [dice(case.things, case.segment("--objects")).max(axis=1).mean()],
    "particles": lambda case: [f1(case.things, case.segment("--particles"))],
    "box": lambda case: case.prompted(lambda thing: case.box(thing, 0.1)),
    "box+3": lambda case: case.prompted(lambda thing: case.box(thing, 0.1), clicks=3),
    "loose-box": lambda case: case.prompted(lambda thing: case.box(thing, 1 / 3)),
    "click": lambda case: case.prompted(lambda thing: case.click(thing, np.zeros_like(thing))),
    "click+3": lambda case: case.prompted(lambda thing: case.click(thing, np.zeros_like(thing)), clicks=3),
    "follow": lambda case: case.prompted(case.slice_box) if case.things.ndim == 3 else [],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("columns", nargs="+", choices=COLUMNS)
    arguments = parser.parse_args()

    families = defaultdict(list)
    for image in sorted(arguments.folder.glob("*/image.*")):
        families[image.parent.name.rsplit("-", 1)[0]].append(image.parent)
    if not families:
        parser.error(f"no subfolder of {arguments.folder} holds an image")
    print("| Data", *arguments.columns, sep=" | ", end=" |\n")
    with tempfile.TemporaryDirectory() as scratch:
        for name, folders in families.items():
            cells = [
                [score for folder in folders for score in COLUMNS[column](Case(folder, Path(scratch)))]
                for column in arguments.columns
            ]
            print(f"| {name}", *(f"{fmean(cell):.2f}" if cell else "" for cell in cells), sep=" | ", end=" |\n")


if __name__ == "__main__":
    main()
