"""Draws things without blur or noise. Each kind of scene has the traits of one family of real images."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial

Array = NDArray[Any]


class Drawing(NamedTuple):
    things: Array  # A number for each pixel. Pieces that do not touch are separate things.
    levels: Array  # A usual edge is about 1 high.
    radius: float  # Of a usual thing, in pixels.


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
        self, radius: float, fill: float, spread: float, gap: float, covers: bool = False, stretch: float = 0
    ) -> tuple[Array, Array]:
        """Labels, and each pixel's distance from its centre as a share of the radius there.

        Centres are at least `gap` times the sum of two radii apart. Where two overlap, the later covers the earlier, or
        else they press on each other.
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
            own = np.linalg.norm((points[window] - centre) @ turn / axes, axis=-1)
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


def tissues(canvas: Canvas) -> Drawing:
    """Winding regions that fill the space."""
    radius = canvas.radius(4)
    things = np.argmax([canvas.field(0.7 * radius) for _ in range(canvas.rng.integers(2, 7))], 0)
    texture = canvas.each(things, lambda count: canvas.between(0.01, 0.12) * canvas.rng.uniform(0.3, 1.3, count))
    return Drawing(things, canvas.distinct_levels(things, 0.4) + texture * canvas.mottle(radius), radius)


def layers(canvas: Canvas) -> Drawing:
    """Folded sheets, one on another, like a cortex."""
    radius = canvas.between(4, 14)
    core = canvas.field(0.6 * radius) + canvas.rng.uniform(0, 0.8) * canvas.field(2 * radius) > canvas.rng.uniform(
        0, 0.6
    )
    distance = ndimage.distance_transform_edt(~core, canvas.spacing) * (1 + 0.12 * canvas.field(radius))
    thickness = canvas.between(2.2, 6)
    things = (distance > 0).astype(int) + (distance > thickness)
    levels = (
        np.array([1.0, 0.0, -canvas.between(0.6, 2)])[things]
        if canvas.chance(0.7)
        else canvas.distinct_levels(things, 0.6)
    )
    return Drawing(things, levels + canvas.between(0.02, 0.14) * canvas.mottle(radius), 1.7 * thickness)


def organs(canvas: Canvas) -> Drawing:
    """Lumps of many sizes in fat. Some have a wall, a core or vessels, and some of one level lie side by side."""
    rng, radius = canvas.rng, canvas.radius(5)
    things, reach = canvas.ellipsoids(
        radius, canvas.between(0.25, 1.6), 0.45, rng.uniform(0.5, 0.9), canvas.chance(0.6)
    )
    levels, depth = canvas.distinct_levels(things, 0.25), canvas.depth(things)
    if canvas.chance(0.6):
        # Soft tissues are alike, and fat, bone or air stand far from them.
        levels = levels * canvas.between(0.25, 0.8) + canvas.between(0.5, 1.5)
        levels += canvas.each(
            things, lambda count: rng.choice([0, 1, -1], count, p=[0.85, 0.1, 0.05]) * rng.uniform(1, 6, count)
        )
        parted = np.clip(canvas.between(0.7, 1.8) + 0.6 * canvas.field(radius) - depth, 0, 1)
        levels *= (things > 0) * (1 - parted)
        things = things * (parted < 0.7)
    contrast = (levels - levels[things == 0].mean() if (things == 0).any() else levels) * (things > 0)

    def now_and_then(probability: float, low: float, high: float) -> Array:
        return canvas.each(things, lambda count: (rng.random(count) < probability) * rng.uniform(low, high, count))

    levels += (
        contrast
        * now_and_then(0.15, 0.2, 0.9)
        * (depth < canvas.between(1.2, 2.5))
        * (1 + 0.4 * canvas.field(0.4 * radius))
    )
    levels -= contrast * now_and_then(0.15, 0.15, 0.5) * canvas.blurred(reach < 0.55, 0.15 * radius)
    levels += contrast * now_and_then(0.25, -0.4, 0.6) * (canvas.field(1.2) > 2.2)
    texture = canvas.each(things, lambda count: canvas.between(0.015, 0.08) * np.exp(0.6 * rng.normal(size=count)))
    return Drawing(things, levels + texture * (0.5 + np.abs(contrast)) * canvas.mottle(radius), radius)


def viscera(canvas: Canvas) -> Drawing:
    """Soft things of nearly one level, packed tightly. Fat parts them only here and there, so shapes must tell."""
    rng, radius = canvas.rng, canvas.radius(7)
    lumps = canvas.ellipsoids(radius, canvas.between(0.6, 2), 0.55, 0.75, stretch=rng.uniform(0.2, 0.55))[0]
    is_sheet = np.abs(canvas.field(2.5 * radius)) < rng.uniform(0, 0.35)
    things = np.where(is_sheet & ((lumps == 0) | canvas.chance(0.3)), lumps.max() + 1, lumps)
    # Fat fills the corners, and rounds what it surrounds.
    fat = np.clip(
        rng.uniform(-0.3, 1.2) + rng.uniform(0.4, 1) * canvas.field(0.6 * radius) - canvas.depth(things) + 0.5, 0, 1
    )
    levels = 1 + canvas.between(0.05, 0.3) * canvas.each(things, lambda count: rng.normal(size=count))
    levels += canvas.each(
        things, lambda count: rng.choice([0, 1, -1], count, p=[0.86, 0.1, 0.04]) * rng.uniform(1, 5, count)
    )
    levels *= 1 + canvas.each(
        things, lambda count: canvas.between(0.015, 0.07) * np.exp(0.6 * rng.normal(size=count))
    ) * canvas.mottle(radius)
    levels = (
        levels * (things > 0) * (1 - fat)
        + canvas.between(0.02, 0.2) * (things == 0) * np.maximum(canvas.field(1), 0) ** 2
    )
    return Drawing(things * (fat < 0.8), levels, 0.45 * radius)


def particles(canvas: Canvas) -> Drawing:
    """Bright lumps on a hazy ground, such as nuclei and lesions. They may be domed, mottled, speckled or hollow."""
    rng, radius = canvas.rng, canvas.radius(2.5)
    things, reach = canvas.ellipsoids(radius, canvas.between(0.03, 0.6), rng.uniform(0.05, 0.3), rng.uniform(0.8, 1.15))
    levels = canvas.each(things, lambda count: np.exp(rng.uniform(0.05, 0.5) * rng.normal(size=count)))
    levels *= 1 - rng.uniform(-0.3, 0.65) * reach**2
    levels *= np.exp(canvas.between(0.02, 0.25) * canvas.mottle(radius))
    if canvas.chance(0.4):
        levels *= 1 + rng.uniform(-0.5, 0.9) * canvas.blurred(
            canvas.field(max(0.15 * radius, 0.8)) > 1.5, 0.05 * radius
        )
    levels *= (things > 0) * (1 - rng.uniform(0.1, 0.6) * np.exp(-((canvas.depth(things) / max(0.1 * radius, 1)) ** 2)))
    haze = canvas.between(0.002, 0.1) * (canvas.mottle(3 * radius) + 2)
    halo = canvas.between(0.03, 0.6) * canvas.blurred(levels, radius * canvas.between(0.3, 1.2))
    return Drawing(things, levels + haze + halo, radius)


def cells(canvas: Canvas) -> Drawing:
    """A pavement in which only walls part the things."""
    rng, radius = canvas.rng, canvas.radius(5)
    step = 2 * radius
    centres = np.stack(np.meshgrid(*(np.arange(-step, side + step, step) for side in canvas.extent)), -1).reshape(
        -1, canvas.dimension
    )
    centres = centres + rng.uniform(0.15, 0.5) * step * rng.uniform(-1, 1, centres.shape)
    distances, nearest = spatial.KDTree(centres).query(canvas.warped_points(radius, rng.uniform(0, 0.15)), 2)
    things = nearest[..., 0]
    width = max(radius * canvas.between(0.12, 0.7), 1.5)
    walls = np.exp(-((np.diff(distances)[..., 0] / width) ** 2))
    if width > 2:
        things = (things + 1) * (walls < 0.5)  # Such walls are a thing too.
    walls *= np.exp(rng.uniform(0, 0.4) * canvas.field(radius * canvas.between(0.12, 0.8)))
    levels = canvas.each(things, lambda count: canvas.between(0.01, 0.3) * rng.normal(size=count))
    return Drawing(things, walls + levels + canvas.between(0.01, 0.13) * canvas.mottle(radius) + 0.2, radius)


def stones(canvas: Canvas) -> Drawing:
    """A heap, lit from one side, with shadows in the gaps."""
    rng, radius = canvas.rng, canvas.radius(5)
    things, reach = canvas.ellipsoids(radius, canvas.between(0.5, 1.8), 0.5, 0.7, covers=True)
    height = canvas.blurred(np.sqrt(1 - np.minimum(reach, 1) ** 2), 0.8)
    light = np.tanh(
        radius
        * sum(
            share * slope for share, slope in zip(rng.normal(size=canvas.dimension), np.gradient(height), strict=True)
        )
        / 2
    )
    levels = canvas.each(things, lambda count: 1 + 0.3 * rng.normal(size=count)) + rng.uniform(0, 0.5) * light
    shadow = np.exp(-canvas.depth(things) / canvas.between(0.8, 2.5)) * np.clip(
        0.8 + 0.5 * canvas.field(0.6 * radius), 0, 1.4
    )
    texture = np.where(things > 0, canvas.between(0.03, 0.15), canvas.between(0.08, 0.3))
    return Drawing(things, levels * (1 - shadow) + texture * canvas.mottle(0.5 * radius), radius)


def pores(canvas: Canvas) -> Drawing:
    """Two or three phases with ragged outlines."""
    radius = canvas.radius(3)
    field = canvas.field(0.6 * radius) + canvas.rng.uniform(0, 0.5) * canvas.field(max(0.2 * radius, 1))
    things = (field > canvas.rng.uniform(0, 1.3)).astype(int)
    things[canvas.field(0.8 * radius) > canvas.rng.uniform(1.3, 3)] = 2
    levels = canvas.distinct_levels(things, 0.8) + canvas.between(0.01, 0.12) * canvas.mottle(radius)
    if canvas.chance(0.3):
        # Edges glow in electron micrographs.
        levels += canvas.rng.uniform(0.2, 1) * (things == 0) * np.exp(-canvas.depth(things) / canvas.between(1, 4))
    return Drawing(things, levels, radius)


def shapes(canvas: Canvas) -> Drawing:
    """A few plain things under shading, or none."""
    radius = canvas.between(0.08, 0.3) * canvas.extent.min()
    things = canvas.ellipsoids(radius, 0.4, 0.4, 0.4, covers=True)[0] * canvas.chance(0.8)
    shading = canvas.between(0.01, 0.7) * canvas.field(canvas.extent.max() * canvas.between(0.1, 0.25))
    return Drawing(things, canvas.distinct_levels(things, 0.7) + shading, radius)


KINDS = {
    particles: 0.26,
    organs: 0.11,
    viscera: 0.2,
    tissues: 0.05,
    layers: 0.12,
    cells: 0.08,
    stones: 0.06,
    pores: 0.06,
    shapes: 0.06,
}
