"""Draws one thing that somebody might point at, among neighbours that look like it or press on it."""

import numpy as np

from canvas import Array, Canvas, Drawing


def _direction(canvas: Canvas) -> Array:
    vector = canvas.rng.normal(size=canvas.dimension)
    return np.asarray(vector / np.linalg.norm(vector))


def _ellipsoid(canvas: Canvas, points: Array, centre: Array, axes: Array, along: Array, bend: float = 0) -> Array:
    """Roughly the depth inside it, in pixels. Its first axis lies along a given direction."""
    turn = np.linalg.qr(np.column_stack([along, canvas.rng.normal(size=(canvas.dimension, canvas.dimension - 1))]))[0]
    local = (points - centre.astype(np.float32)) @ (turn / axes).astype(np.float32)
    local[..., 1] += bend * (local[..., 0] ** 2 - 0.3)
    local *= local
    if canvas.chance(0.2):  # A drum.
        local[..., 0] **= 3
    return np.asarray((1 - np.sqrt(local @ np.ones(canvas.dimension, np.float32))) * np.float32(axes.min()))


def _body(canvas: Canvas, points: Array, centre: Array, radius: float) -> Array:
    """The depth in a lump that may be long, bent, lobed or notched, or have processes."""
    rng = canvas.rng
    logs = -np.sort(rng.normal(0, canvas.between(0.08, 0.5), canvas.dimension))
    axes = np.maximum(radius * np.exp(logs - logs.mean()), 1.5)
    depth = _ellipsoid(canvas, points, centre, axes, _direction(canvas), canvas.chance(0.35) * rng.uniform(0, 1.8))
    for _ in range(rng.integers(1, 4) * canvas.chance(0.45)):
        along, width = _direction(canvas), max(radius * rng.uniform(0.15, 0.7), 1.5)
        length = max(radius * rng.uniform(0.4, 1.3), width)
        sides = np.array([length, width, width * rng.uniform(0.7, 1.6)])[: canvas.dimension]
        depth = np.maximum(
            depth, _ellipsoid(canvas, points, centre + along * (0.6 * axes.min() + 0.6 * length), sides, along)
        )
    if canvas.chance(0.25):
        along, size = _direction(canvas), radius * rng.uniform(0.3, 1)
        notch = centre + along * (size + axes.min() * rng.uniform(-0.2, 0.7))
        depth = np.minimum(depth, -_ellipsoid(canvas, points, notch, np.full(canvas.dimension, size), along))
    return depth


def _filling(canvas: Canvas, depth: Array, radius: float, contrast: float) -> Array:
    """What a wall, a core, spots and texture add to a thing's level."""
    rng = canvas.rng
    levels = abs(contrast) * canvas.between(0.01, 0.3) * canvas.mottle(radius)
    uneven = canvas.field(max(0.25 * radius, 1))
    if canvas.chance(0.35):
        wall = np.clip(max(radius * canvas.between(0.05, 0.3), 1) * (1 + 0.3 * uneven) - depth + 0.5, 0, 1)
        levels += wall * contrast * rng.choice([canvas.between(0.3, 2.5), -rng.uniform(0.2, 0.6)], p=[0.75, 0.25])
    if canvas.chance(0.3):
        core = np.clip(depth + 0.12 * radius * uneven - radius * rng.uniform(0.25, 0.6), 0, 1)
        levels += core * contrast * rng.uniform(-1.1, 0.8)
    if canvas.chance(0.3):
        spots = np.clip(2 * (canvas.field(max(radius * canvas.between(0.06, 0.2), 0.8)) - rng.uniform(1, 2.2)), 0, 1)
        levels += spots * contrast * rng.uniform(-1, 2)
    return np.asarray(levels)


def subject(canvas: Canvas) -> Drawing:
    """An organ, a bone or a lesion. A plane may be a radiograph, in which things add up."""
    rng = canvas.rng
    radius = canvas.between(2.5 if canvas.chance(0.3) else 6, 0.27 * canvas.extent.min().clip(56))
    points = canvas.warped_points(radius, canvas.between(0.02, 0.18))
    points += np.float32(canvas.chance(0.3) * 0.05 * radius) * canvas.field(max(0.12 * radius, 1))[..., None]

    hosts = np.argmax([canvas.field(radius * canvas.between(0.3, 2.5)) for _ in range(rng.integers(1, 5))], 0)
    levels = canvas.between(0.1, 1.2) * canvas.each(hosts, lambda count: rng.normal(size=count))
    levels += canvas.between(0.01, 0.25) * canvas.mottle(radius)
    if canvas.chance(0.4):  # Vessels, bone or gas, which may stand out far more than the thing.
        levels += rng.uniform(-3, 3) * (canvas.field(max(radius * canvas.between(0.1, 0.5), 1)) > rng.uniform(1.3, 2.3))

    middle = canvas.extent * rng.uniform(0.42, 0.58, canvas.dimension)
    bodies = [_body(canvas, points, middle, radius)]
    if has_twins := canvas.chance(0.2):  # As in a spine.
        axis = rng.integers(canvas.dimension)
        period = (bodies[0] > 0).sum(axis).max() * rng.uniform(0.9, 1.25) + 1
        bodies += [np.roll(bodies[0], side * round(period), axis) for side in (-1, 1)]
    twins = len(bodies)
    for _ in range(rng.integers(0, 5)):
        size = radius * canvas.between(0.35, 2.2)
        bodies.append(
            _body(canvas, points, middle + _direction(canvas) * (radius + size) * rng.uniform(0.8, 1.3), size)
        )

    is_projection = canvas.dimension == 2 and canvas.chance(0.2)
    ground = float(np.mean(levels[bodies[0] > -2])) if (bodies[0] > -2).any() else 0.0
    contrast = canvas.between(0.5, 3) * (1 if is_projection or canvas.chance(0.8) else -1)
    own = contrast + _filling(canvas, np.max(bodies, 0), radius, contrast)
    things = np.zeros(canvas.shape, np.int32)
    gap = rng.uniform(-0.5, 1.5) + 0.7 * canvas.field(0.6 * radius) + has_twins
    for number, depth in reversed(list(enumerate(bodies, 1))):
        level = (
            own
            if number <= twins
            else own * rng.normal(1, 0.2)
            if canvas.chance(0.45)
            else (contrast * rng.normal(0.5, 0.9) + _filling(canvas, depth, radius, contrast))
        )
        if is_projection:
            thickness = np.minimum(np.maximum(depth, 0) / (radius * canvas.between(0.02, 0.5)), 1) ** 0.5
            levels += level * thickness * (1 if number == 1 else rng.uniform(0.2, 0.9))
        else:
            parted = np.clip(depth + gap, 0, 1) * (things > 0)
            inside = np.clip(depth + 0.5, 0, 1)
            levels += parted * (ground - levels)
            levels += inside * (ground + level - levels)
            things[parted > 0.5] = 0
        things[depth > 0] = 0 if is_projection and number > 1 else number
    return Drawing(things, levels - ground, radius, abs(contrast) * canvas.bearable_noise(radius, 0.05), 1)


def uptake(canvas: Canvas) -> Drawing:
    """An uneven lump that glows, as in PET, through a wide blur. People outline it well below half of its peak."""
    rng, radius = canvas.rng, canvas.between(3, 0.22 * canvas.extent.min().clip(56))
    depth = _body(canvas, canvas.warped_points(radius, canvas.between(0.05, 0.22)), canvas.extent / 2, radius)
    levels = np.exp(canvas.between(0.1, 0.55) * canvas.field(max(radius * canvas.between(0.2, 0.5), 1.2)))
    levels *= 1 - canvas.chance(0.4) * rng.uniform(0.3, 1) * (depth > radius * rng.uniform(0.25, 0.6))
    around = canvas.between(0.03, 0.3) * np.exp(
        canvas.between(0.1, 0.8) * canvas.field(radius * canvas.between(0.3, 1.5))
    )
    levels = canvas.blurred(np.where(depth > 0, levels, around), canvas.between(0.6, 1.8))
    return Drawing((depth > 0).astype(int), levels, radius, 0.1, 1)
