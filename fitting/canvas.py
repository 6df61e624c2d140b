"""A grid to draw generated scenes on, with the random fields and shapes that all kinds of scene share."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Array = NDArray[Any]


class Drawing(NamedTuple):
    things: Array  # A number for each pixel. Pieces that do not touch are separate things.
    levels: Array  # A usual edge is about 1 high.
    radius: float  # Of a usual thing, in pixels.
    noisiest: float  # The deviation of the most noise that the things can be seen through.
    grounds: int = 0  # So many numbers, from 0 on, are only what the things lie in.


class Canvas:
    """A grid, and the random choices that all kinds share. Lengths are in the finest spacing."""

    def __init__(self, rng: np.random.Generator, shape: tuple[int, ...], spacing: tuple[float, ...]) -> None:
        self.rng, self.shape, self.spacing = rng, shape, np.array(spacing)
        self.dimension = len(shape)
        self.extent = self.spacing * shape
        self.points = np.moveaxis(np.indices(shape, np.float32), 0, -1).copy() * self.spacing.astype(np.float32)

    def between(self, low: float, high: float) -> float:
        """Even on a logarithmic scale."""
        return float(np.exp(self.rng.uniform(np.log(low), np.log(high))))

    def chance(self, probability: float) -> bool:
        return bool(self.rng.random() < probability)

    def radius(self, least: float) -> float:
        return self.between(least, 32 if self.dimension == 2 else 16)

    def bearable_noise(self, radius: float, at_one_pixel: float = 0.04) -> float:
        """Large things can be seen through more noise."""
        return float(at_one_pixel * radius ** (0.9 if self.dimension == 3 else 0.5))

    def blurred(self, values: Array, width: float) -> Array:
        return np.asarray(ndimage.gaussian_filter(values.astype(np.float32), width / self.spacing, truncate=3))

    def field(self, width: float) -> Array:
        """Smooth noise of deviation 1."""
        spectrum = np.fft.rfftn(self.rng.standard_normal(self.shape, np.float32))
        smooth = ndimage.fourier_gaussian(
            spectrum, np.minimum(width, self.extent.max() / 4) / self.spacing, self.shape[-1]
        )
        values = np.fft.irfftn(smooth, self.shape, range(self.dimension))
        return np.asarray((values - values.mean()) / values.std(), np.float32)

    def warped_points(self, radius: float, amount: float) -> Array:
        return np.asarray(self.points + amount * radius * np.stack([self.field(0.7 * radius) for _ in self.shape], -1))

    def ellipsoids(
        self,
        radius: float,
        fill: float,
        spread: float,
        gap: float,
        covers: bool = False,
        stretch: float = 0,
        power: float = 2,
    ) -> tuple[Array, Array]:
        """Labels, and each pixel's distance from its centre as a share of the radius there.

        Centres are at least `gap` times the sum of two radii apart. Where two overlap, the later covers the earlier, or
        else they press on each other. An infinite `power` makes boxes.
        """
        points = self.warped_points(radius, self.rng.uniform(0.02, 0.22 if covers else 0.14))
        labels, reach = np.zeros(self.shape, np.int32), np.ones(self.shape, np.float32)
        wanted = int(
            np.clip(fill * self.extent.prod() / (np.pi * (self.dimension + 1) / 3 * radius**self.dimension), 2, 500)
        )
        centres, radii = np.empty((0, self.dimension)), np.empty(0)
        stretch, clumping = stretch or self.rng.uniform(0.05, 0.35), self.rng.uniform(0, 0.7)
        for _ in range(6 * wanted):
            size = max(radius * np.exp(spread * self.rng.normal()), 2.0)
            centre = self.rng.uniform(0, self.extent)
            if len(radii) and self.chance(clumping):
                other, direction = self.rng.integers(len(radii)), self.rng.normal(size=self.dimension)
                centre = centres[other] + direction / np.linalg.norm(direction) * (size + radii[other]) * gap * 1.05
            if len(radii) == wanted or np.any(np.linalg.norm(centres - centre, axis=1) < gap * (radii + size)):
                continue
            centres, radii = np.vstack([centres, centre]), np.append(radii, size)
            logs = stretch * self.rng.normal(size=self.dimension)
            axes = size * np.exp(logs - logs.mean())
            turn = np.linalg.qr(self.rng.normal(size=(self.dimension,) * 2))[0]
            margin = axes.max() + 0.5 * radius
            window = tuple(
                slice(max(int((at - margin) / step), 0), max(int((at + margin) / step) + 2, 0))
                for at, step in zip(centre, self.spacing, strict=True)
            )
            own = np.linalg.norm((points[window] - centre) @ turn / axes, power, axis=-1)
            taken = own < (1 if covers else reach[window])
            labels[window][taken], reach[window][taken] = len(radii), own[taken]
        return labels, reach

    def each(self, things: Array, draw: Callable[[int], Array]) -> Array:
        """A value for each thing, spread over its pixels."""
        return np.asarray(draw(int(things.max()) + 1)[things], np.float32)

    def depth(self, things: Array) -> Array:
        """The distance from the nearest boundary."""
        inner = ndimage.maximum_filter(things, footprint=self.cross()) == ndimage.minimum_filter(
            things, footprint=self.cross()
        )
        return np.asarray(ndimage.distance_transform_edt(inner, self.spacing) + 0.5, np.float32)

    def cross(self) -> Array:
        return np.asarray(ndimage.generate_binary_structure(self.dimension, 1))

    def mottle(self, radius: float) -> Array:
        """Texture at several widths, of deviation 1."""
        widths = (self.between(0.6, 1.5), max(radius * self.between(0.07, 0.25), 0.7), radius * self.between(0.4, 1.5))
        shares = self.rng.dirichlet(np.ones(3)) ** 0.5
        return np.asarray(sum(share * self.field(width) for share, width in zip(shares, widths, strict=True)))

    def distinct_levels(self, things: Array, least_step: float) -> Array:
        """Things that touch differ by at least a step, where that can be had."""
        count = int(things.max()) + 1
        touches = np.zeros((count, count), bool)
        for axis in range(self.dimension):
            moved = np.moveaxis(things, axis, 0)
            touches[moved[1:], moved[:-1]] = touches[moved[:-1], moved[1:]] = True
        levels = np.zeros(count)
        for thing in range(count):
            offers = self.rng.uniform(0, 2, 12)
            nearest = np.abs(offers[:, None] - levels[:thing][touches[thing, :thing]]).min(1, initial=2)
            levels[thing] = offers[np.argmax(np.minimum(nearest, least_step))]
        return np.asarray(levels[things], np.float32)
