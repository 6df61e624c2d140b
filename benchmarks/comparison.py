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
from timing import Command, measure, race


class Setting(NamedTuple):
    method: str
    parameter: float = 0

    def __str__(self) -> str:
        return f"{self.method}, {self.parameter:g}" if self.parameter else self.method

    def scaled(self, factor: float) -> "Setting":
        """SLIC's grid is a whole number of pixels."""
        parameter = self.parameter * factor
        return Setting(self.method, max(round(parameter), 2) if self.method == "SLIC" else float(f"{parameter:.3g}"))

    def command(self, source: Path) -> Command:
        if self.method == "icseg":
            return icseg(source)
        return [sys.executable, Path(__file__).with_name("peers.py"), *self, source, labels_of(source)]

    def regions(self, source: Path) -> Array:
        measure(self.command(source))
        return phantoms.connected(phantoms.read(labels_of(source)))


def sweep(start: Setting, loss: Callable[[Setting], float]) -> Setting:
    """Goes downhill by factors of 2 and then of its root, so the best setting is never at the end of a range."""
    best = start.scaled(1)
    for factor in (2, math.sqrt(2)):
        for step in (factor, 1 / factor):
            first = best
            while loss(best.scaled(step)) < loss(best):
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
    costs = race(*(setting.command(source) for setting in settings), rounds=3)
    print_row("Method and setting", "Seconds", "Times icseg's", "MiB", *headings)
    for setting, cost in zip(settings, costs, strict=True):
        ratio = cost.seconds / costs[0].seconds
        print_row(setting, cost.seconds, f"{ratio:.1f}", f"{cost.mebibytes:,.0f}", *cells(setting))


def compare_on_colin27(folder: Path) -> None:
    """There is no truth, so each peer is shown at a usual setting, and at the one nearest to icseg's count."""
    source = write_colin27(folder)
    image = phantoms.read(source)

    @cache
    def score(setting: Setting) -> tuple[int, float]:
        regions = setting.regions(source)
        residuals = image - phantoms.fitted(image, regions)
        return int(regions.max()) + 1, 1 - residuals[image > 0].var() / image[image > 0].var()

    settings = [Setting("icseg")]
    count = score(settings[0])[0]
    for usual in (
        Setting("Region merging", 64),
        Setting("SLIC", 8),
        Setting("Watershed", 2),
        Setting("Cut pursuit", 200),
    ):
        nearest = sweep(usual, lambda setting: abs(math.log(score(setting)[0] / count)))
        settings += dict.fromkeys([usual, nearest])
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
