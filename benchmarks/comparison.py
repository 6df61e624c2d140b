"""icseg with its defaults, beside each peer at its best setting."""

import math
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import phantoms
from common import icseg, labels_of, write_colin27
from phantoms import Array
from timing import Command, Cost, measure, race

# The sweep's own runs count as the first round of each race.
_first_costs: dict["Setting", Cost] = {}


class Setting(NamedTuple):
    method: str
    parameter: float = 0

    def __str__(self) -> str:
        return f"{self.method}, {self.parameter:g}" if self.parameter else self.method.split(" --box")[0]

    def scaled(self, factor: float) -> "Setting":
        """SLIC's grid is a whole number of pixels."""
        parameter = self.parameter * factor
        return Setting(self.method, max(round(parameter), 2) if self.method == "SLIC" else float(f"{parameter:.3g}"))

    def command(self, source: Path) -> Command:
        if self.method.startswith("icseg"):
            return icseg(source, *(source.with_name(word) if "." in word else word for word in self.method.split()[1:]))
        return [sys.executable, Path(__file__).with_name("peers.py"), *self, source, labels_of(source)]

    def labels(self, source: Path) -> Array:
        _first_costs[self] = measure(self.command(source))
        return phantoms.read(labels_of(source))

    def regions(self, source: Path) -> Array:
        return phantoms.connected(self.labels(source))


def sweep(start: Setting, loss: Callable[[Setting], float]) -> Setting:
    """Goes downhill by factors of 2 and then of its root, so the best setting is never at the end of a range.

    A loss of 0 is good enough.
    """
    best = start.scaled(1)
    for factor in (2, math.sqrt(2)):
        for step in (factor, 1 / factor):
            first = best
            while loss(best) > 0 and loss(best.scaled(step)) < loss(best):
                best = best.scaled(step)
            if best != first:
                break
    return best


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_table(
    source: Path, settings: list[Setting], headings: list[str], cells: Callable[[Setting], list[str]]
) -> None:
    """The first setting is icseg's."""
    costs = race(
        *(setting.command(source) for setting in settings), rounds=3, first=[_first_costs[each] for each in settings]
    )
    print_row("Method and setting", "Seconds", "Times icseg's", "MiB", *headings)
    for setting, cost in zip(settings, costs, strict=True):
        ratio = cost.seconds / costs[0].seconds
        print_row(setting, cost.seconds, f"{ratio:.1f}", f"{cost.mebibytes:,.0f}", *cells(setting))


def compare_on_colin27(folder: Path) -> None:
    """There is no truth, so each peer is shown at the setting nearest to icseg's count."""
    source = write_colin27(folder)
    image = phantoms.read(source)

    @cache
    def score(setting: Setting) -> tuple[int, float]:
        regions = setting.regions(source)
        residuals = image - phantoms.fitted(image, regions)
        return int(regions.max()) + 1, 1 - residuals[image > 0].var() / image[image > 0].var()

    settings = [Setting("icseg")]
    count = score(settings[0])[0]
    # Within a quarter is near enough. The slow peers start near there, and are not shown at a usual setting.
    usual = [Setting("Region merging", 64), Setting("SLIC", 8)]
    for start in (*usual, Setting("Watershed", 11.3), Setting("Cut pursuit", 566)):
        nearest = sweep(start, lambda setting: max(abs(math.log(score(setting)[0] / count)) - math.log(1.25), 0))
        settings += dict.fromkeys([start, nearest] if start in usual else [nearest])
    print("\nColin27")
    headings = ["Regions", "Head's variance explained"]
    print_table(source, settings, headings, lambda setting: [f"{score(setting)[0]:,}", f"{score(setting)[1]:.3f}"])


def compare_on_phantom(folder: Path, side: int, dimension: int, snr: float) -> None:
    """Each peer gets the setting with the least error."""
    source = folder / "phantom.mha"
    sigma = phantoms.write_noisy(source, side, dimension, snr)
    image, truth = phantoms.read(source), phantoms.garden(side, phantoms.depths_of(side, dimension)).squeeze()
    true_mdl = phantoms.mdl(image, phantoms.connected(truth))

    @cache
    def score(setting: Setting) -> tuple[int, float, float]:
        regions = setting.regions(source)
        error = np.sqrt(np.mean((phantoms.fitted(image, regions) - truth) ** 2)) / sigma
        return int(regions.max()) + 1, error, phantoms.mdl(image, regions) - true_mdl

    def cells(setting: Setting) -> list[str]:
        count, error, gap = score(setting)
        return [f"{count:,}", f"{error:.3f}", f"{gap:+,.0f}"]

    starts = {"Cut pursuit": 2 * sigma**2, "Region merging": 64, "SLIC": 8, "Watershed": 0.2 * sigma}
    best = [sweep(Setting(*start), lambda setting: score(setting)[1]) for start in starts.items()]
    print(f"\nPhantom {side}^{dimension} at snr {snr}, with sigma {sigma:.3g}")
    print_table(source, [Setting("icseg"), *best], ["Regions", "Error", "MDL less the truth's"], cells)
