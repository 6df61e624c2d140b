"""Plays a user who points at a thing and corrects the answer, and makes the network's inputs as src/boxes does."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from canvas import Array

CELLS = {2: 64, 3: 32}  # Along each side of a window.
_MARGIN = 0.15
_OPEN_MARGIN = 0.22
_GROWTH = 0.6


class Window(NamedTuple):
    begin: Array
    end: Array

    def cell_centres(self, axis: int) -> Array:
        """In pixels, of which the first reaches from 0 to 1."""
        cells = CELLS[len(self.begin)]
        return np.asarray(self.begin[axis] + (np.arange(cells) + 0.5) * (self.end[axis] - self.begin[axis]) / cells)

    def padded(self, share: Array | float, upper_share: Array | float) -> "Window":
        extent = self.end - self.begin
        return Window(
            self.begin - np.maximum(np.floor(share * extent), 2),
            self.end + np.maximum(np.floor(upper_share * extent), 2),
        )

    def near(self, image: "Window") -> "Window":
        """Cells far beyond the image would be wasted."""
        return Window(np.maximum(self.begin, image.begin - 2), np.minimum(self.end, image.end + 2))

    def cells_within(self, other: "Window") -> Array:
        """For each cell, whether its middle lies in the other window."""
        inside = np.ones((), bool)
        for axis in range(len(self.begin)):
            centres = self.cell_centres(axis)
            inside = np.multiply.outer(inside, (centres >= other.begin[axis]) & (centres < other.end[axis]))
        return inside


def sampled(values: Array, covered: Window, window: Window) -> Array:
    """Through a tent as wide as a cell of the window, or of the values if those are wider. The ends repeat."""
    for axis in range(values.ndim):
        count, side = values.shape[0], (covered.end[axis] - covered.begin[axis]) / values.shape[0]
        places = np.clip((window.cell_centres(axis) - covered.begin[axis]) / side - 0.5, 0, count - 1)
        reach = max((window.end[axis] - window.begin[axis]) / len(places) / side, 1)
        weights = np.maximum(1 - np.abs(np.arange(count)[:, None] - places) / reach, 0)
        (used,) = np.nonzero(weights.any(1))
        part = slice(used[0], used[-1] + 1)
        values = np.tensordot(
            values[part].astype(np.float32), (weights / weights.sum(0))[part].astype(np.float32), (0, 0)
        )
    return values


def inputs_of(values: Array, guess: Array, is_first: bool, bounds: Array, marks: tuple[Array, Array]) -> Array:
    """`guess` is the last answer, or at first a core that stands in for it."""
    ranks = [values.size // 1000, values.size - 1 - values.size // 1000]
    low, high = np.partition(values.ravel(), ranks)[ranks]
    linear = np.clip((values - low) / (high - low), 0, 1) if high > low else np.zeros_like(values)
    steps = np.minimum(linear * 256, 255).astype(int)
    counts = np.bincount(steps.ravel(), minlength=256) / values.size
    rank = ((np.cumsum(counts) - counts)[steps] + counts[steps] * (linear * 256 - steps)).astype(np.float32)

    total = guess.sum() + 1e-3
    offsets = linear - (guess * linear).sum() / total
    score = offsets / ((guess * np.abs(offsets)).sum() / total + 0.005)

    smooth = ndimage.gaussian_filter((linear + rank) / 2, 0.7, mode="nearest", radius=1)
    bins = np.minimum(smooth * 32, 31).astype(int)
    held = np.bincount(bins.ravel(), guess.ravel(), 32)
    inside, outside = (
        np.convolve(each / (each.sum() + 1e-3), [0.25, 0.5, 0.25], "same") + 0.001
        for each in (held, np.bincount(bins.ravel(), minlength=32) - held)
    )
    return np.stack(
        [
            3 * linear - 1.5,
            3 * rank - 1.5,
            2 * score / np.sqrt(16 + score**2),
            (np.log(inside / outside) / 3)[bins],
            (2 * guess - 1) * (not is_first),
            bounds,
            2 * marks[0],
            2 * marks[1],
        ],
        -1,
        dtype=np.float32,
    )


def _bounds(mask: Array) -> Window:
    (where,) = ndimage.find_objects(mask.astype(np.uint8))
    return Window(np.array([side.start for side in where], float), np.array([side.stop for side in where], float))


class Episode:
    """One thing, from the first prompt to the last correction."""

    def __init__(self, pixels: Array, thing: Array, spacing: Array, rng: np.random.Generator) -> None:
        self.pixels, self.thing, self.rng, self.spacing = pixels, thing, rng, spacing
        self.image = Window(np.zeros(thing.ndim), np.array(thing.shape, float))
        self.clicks: list[tuple[Array, bool]] = []
        self.box: Window | None = None
        self.slice: tuple[int, Array] | None = None
        self.guess: Array | None = None
        self.rounds, self.uncorrected_rounds = 0, int(rng.integers(2, 4))
        own, kind = _bounds(thing), rng.random()
        size = float(np.prod((own.end - own.begin) * spacing) ** (1 / thing.ndim))
        if kind < 0.52:
            self.box = self._loosened(own)
            self.window, self.uncorrected_rounds = self.box.padded(_MARGIN, _MARGIN), 2
        elif kind < 0.7 and thing.ndim == 3:
            self._draw_on_a_slice()
        else:
            part = tuple(slice(int(a), int(b)) for a, b in zip(*own, strict=True))
            depths = ndimage.distance_transform_cdt(np.pad(thing[part], 1), "taxicab")
            click = own.begin - 0.5 + self._choose(depths >= depths.max() * rng.choice([1, 0.7, 0.3]))
            reach = np.maximum(size * np.exp(rng.uniform(np.log(0.35), np.log(2.5))) / spacing, 3)
            self.clicks, self.window = (
                [(click, True)],
                Window(np.floor(click - reach), np.ceil(click + reach)).near(self.image),
            )
        self.last_round = self.uncorrected_rounds + rng.choice([0, 1, 2, 3], p=[0.4, 0.25, 0.2, 0.15])

    def _choose(self, mask: Array) -> Array:
        return np.array(np.unravel_index(self.rng.choice(np.flatnonzero(mask)), mask.shape))

    def _loosened(self, own: Window) -> Window:
        rng, extent = self.rng, own.end - own.begin
        slack = rng.choice([0.1, 0.38, 0], p=[0.5, 0.33, 0.17])
        margins = rng.uniform(-0.01, slack, (2, len(extent))) * extent
        if not slack:
            margins = np.minimum(rng.choice([0, 1, 2, 3, 5, 8, 11]), 1.4 * np.stack([extent, extent]))
        return Window(
            np.maximum(own.begin - margins[0].round(), 0), np.minimum(own.end + margins[1].round(), self.image.end)
        )

    def _draw_on_a_slice(self) -> None:
        """The plane's network would have outlined it there, and not without fault."""
        areas = self.thing.sum((1, 2))
        (number,) = self._choose(areas >= areas.max() * self.rng.choice([1, 0.6]))
        faults = ndimage.gaussian_filter(self.rng.normal(size=self.thing.shape[1:]), 3) * self.rng.uniform(0, 2.5)
        soft = ndimage.gaussian_filter(self.thing[number].astype(float), 1.5)
        outline = soft + faults * (soft > 0.05) > 0.5
        self.slice = number, outline if outline.any() else self.thing[number]
        own = _bounds(self.slice[1]).padded(0.35, 0.35)
        reach = max(np.sqrt(np.prod((own.end - own.begin) * self.spacing[1:])) / 2 // self.spacing[0], 2)
        self.window = Window(np.array([number - reach, *own.begin]), np.array([number + 1 + reach, *own.end])).near(
            self.image
        )

    def _marks(self) -> tuple[Array, Array]:
        cells = CELLS[self.thing.ndim]
        marks = np.zeros((2, *[cells] * self.thing.ndim), np.float32)
        sides = (self.window.end - self.window.begin) / cells
        for place, is_inside in self.clicks:
            offsets = [(self.window.cell_centres(axis) - place[axis]) / sides[axis] for axis in range(len(sides))]
            squares = sum(each**2 for each in np.ix_(*offsets))
            np.maximum(marks[1 - is_inside], 1 / (1 + squares / (cells / 14) ** 2), out=marks[1 - is_inside])
        if self.slice:
            number, outline = self.slice
            shares = sampled(outline[None], Window(np.zeros(3), np.array([1, *outline.shape])), self.window)
            nearness = 1 / (1 + ((self.window.cell_centres(0) - number - 0.5) / sides[0]) ** 2)[:, None, None]
            marks = np.maximum(marks, np.stack([shares, 1 - shares]) * nearness)
        return marks[0], marks[1]

    def example(self) -> tuple[Array, Array, Array]:
        """The inputs, the true share of each cell, and whether the cell counts."""
        self.counts = self.window.cells_within(self.box or self.image)
        self.truth = sampled(self.thing, self.image, self.window) * self.counts
        marks, guess = self._marks(), self.guess
        if guess is None and self.box:
            offsets = [
                (2 * self.window.cell_centres(axis) - low - high) / (high - low)
                for axis, (low, high) in enumerate(zip(*self.box, strict=True))
            ]
            guess = np.asarray(sum(each**2 for each in np.ix_(*offsets)) < 0.36, np.float32)
        elif guess is None:
            guess = marks[0] ** 2 * (marks[0] > 0.3) * self.counts
        bounds = np.where(self.counts, self.box is not None, -1)
        return (
            inputs_of(sampled(self.pixels, self.image, self.window), guess, self.guess is None, bounds, marks),
            self.truth,
            self.counts,
        )

    def answer(self, shares: Array) -> bool:
        """Takes the network's answer to the last example. Returns whether the user goes on."""
        self.rounds += 1
        self.guess = shares * self.counts
        found = self.guess > 0.5
        if self.rounds >= self.last_round or not found.any():
            return False
        if self.rounds >= self.uncorrected_rounds and self.rng.random() < 0.85:
            self._correct(found)
        if not self.box:
            self._move_window(found)
        return True

    def _correct(self, found: Array) -> None:
        errors = (self.truth > 0.5) & ~found, (self.truth < 0.5) & found
        depths = [
            ndimage.gaussian_filter(each.astype(np.float32), found.shape[0] / 24, truncate=2) * each for each in errors
        ]
        is_inside = bool(depths[0].max() >= depths[1].max())
        if (depth := depths[1 - is_inside]).any():
            cell = self._choose(depth >= depth.max() * self.rng.choice([1, 0.8]))
            self.clicks.append(
                (np.array([self.window.cell_centres(axis)[at] for axis, at in enumerate(cell)]), is_inside)
            )

    def _move_window(self, found: Array) -> None:
        """To the answer and the inside clicks, with more room where the answer reaches the window's side."""
        old, cells = self.window, _bounds(found)
        sides = (old.end - old.begin) / len(found)
        points = [
            old.begin + cells.begin * sides,
            old.begin + cells.end * sides,
            *(at for at, is_in in self.clicks if is_in),
        ]
        own = Window(np.floor(np.min(points, 0)), np.ceil(np.max(points, 0)))
        self.window = own.padded(
            np.where(cells.begin <= 1, _GROWTH, _OPEN_MARGIN),
            np.where(cells.end >= len(found) - 1, _GROWTH, _OPEN_MARGIN),
        ).near(self.image)
        assert self.guess is not None
        self.guess = sampled(self.guess, old, self.window) * self.window.cells_within(old)
