"""Draws what shares a field with particles but is none: containers, walls, hairs, scale bars, specks and frames."""

import numpy as np

from canvas import Array, Canvas


def _distances(canvas: Canvas, centre: Array, axes: Array) -> Array:
    return np.asarray(np.linalg.norm((canvas.points - centre)[..., axes], axis=-1))


def _container(canvas: Canvas, radius: float) -> Array:
    """The depth in a dish, a core or a far larger particle, which may reach beyond the canvas."""
    rng = canvas.rng
    size, direction = radius * canvas.between(3.2, 25), rng.normal(size=canvas.dimension)
    axes = rng.permutation(canvas.dimension)[: rng.integers(2, canvas.dimension + 1)]
    direction /= np.linalg.norm(direction[axes])
    return size - _distances(canvas, canvas.extent * rng.uniform(0.2, 0.8, canvas.dimension) + size * direction, axes)


def _line(canvas: Canvas, radius: float) -> Array:
    """A bar along an axis, or a hair."""
    rng = canvas.rng
    points, length = canvas.points, radius * canvas.between(2.2, 6)
    along = np.eye(canvas.dimension)[rng.integers(canvas.dimension)]
    if canvas.chance(0.5):
        points, length, along = canvas.warped_points(5 * radius, 0.1), 3 * length, rng.normal(size=canvas.dimension)
    offsets = points - canvas.extent * rng.uniform(0.1, 0.9, canvas.dimension)
    reach = offsets @ (along := along / np.linalg.norm(along))
    width = min(radius * canvas.between(0.08, 0.45), length / 7)
    return np.asarray((np.abs(reach) < length) & ((offsets**2).sum(-1) - reach**2 < width**2))


def added(canvas: Canvas, things: Array, light: Array, radius: float) -> tuple[Array, Array]:
    """A usual particle is 1 high."""
    rng = canvas.rng
    if canvas.chance(0.22):
        depth = _container(canvas, radius) * rng.choice([1, 1, -1])
        is_clear = depth * rng.choice([1, -1]) > 0
        kept = things * ~np.isin(things, things[~is_clear | (np.abs(depth) < 1)])
        if kept.any():
            is_left = canvas.blurred((things > 0) & (kept == 0), 0.3 * radius) < 0.04
            shown = canvas.blurred(
                is_left & (is_clear | (canvas.blurred(kept > 0, 0.3 * radius) > 0.04)), 0.15 * radius
            )
            things, light = kept, shown * light + (1 - shown) * np.quantile(light, 0.1)
            step = canvas.between(0.5, 8) * (depth > 0) + canvas.chance(0.3) * canvas.between(0.5, 3) * (
                np.abs(depth) < 0.25 * radius
            )
            light = light + canvas.blurred(step, radius * canvas.between(0.04, 0.25))
    if canvas.chance(0.15):
        is_free = canvas.blurred(things > 0, 0.15 * radius) < 0.1
        light = light + canvas.between(0.5, 5) * canvas.blurred(
            _line(canvas, radius) & is_free, radius * canvas.between(0.02, 0.12)
        )
    if canvas.chance(0.12):
        wall = np.exp(-((_container(canvas, 3 * radius) / (radius * canvas.between(0.1, 0.25))) ** 2))
        wall *= canvas.between(0.5, 4) * np.exp(rng.uniform(0.2, 0.8) * canvas.field(radius * canvas.between(0.1, 0.3)))
        light = light + wall * (1 - canvas.blurred(things > 0, 0.15 * radius))
    if canvas.chance(0.06):
        speck = _distances(canvas, rng.uniform(0, canvas.extent), np.arange(canvas.dimension)) < radius * rng.uniform(
            0.1, 0.25
        )
        light = light + canvas.between(3, 500) * speck
    return things, light


def frame(canvas: Canvas, shape: tuple[int, ...]) -> Array:
    """Padding along some sides."""
    is_frame = np.zeros(shape, bool)
    for axis in np.flatnonzero(canvas.rng.random(len(shape)) < 0.7):
        np.moveaxis(is_frame, axis, 0)[: int(shape[axis] * canvas.between(0.03, 0.3))] = True
    return is_frame
