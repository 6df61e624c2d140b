"""Draws things without blur or noise. Each kind of scene has the traits of one family of real images."""

import numpy as np
from scipy import ndimage, spatial

import specimens
from canvas import Array, Canvas, Drawing


def tissues(canvas: Canvas) -> Drawing:
    """Winding regions that fill the space."""
    radius = canvas.radius(4)
    things = np.argmax([canvas.field(0.7 * radius) for _ in range(canvas.rng.integers(2, 7))], 0)
    texture = canvas.each(things, lambda count: canvas.between(0.01, 0.12) * canvas.rng.uniform(0.3, 1.3, count))
    return Drawing(
        things,
        canvas.distinct_levels(things, 0.4) + texture * canvas.mottle(radius),
        radius,
        canvas.bearable_noise(radius),
    )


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
    return Drawing(
        things,
        levels + canvas.between(0.02, 0.14) * canvas.mottle(radius),
        1.7 * thickness,
        canvas.bearable_noise(1.7 * thickness, 0.025),
    )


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
    return Drawing(
        things,
        levels + texture * (0.5 + np.abs(contrast)) * canvas.mottle(radius),
        radius,
        canvas.bearable_noise(radius),
        1,
    )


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
    return Drawing(things * (fat < 0.8), levels, 0.45 * radius, canvas.bearable_noise(0.45 * radius), 1)


def particles(canvas: Canvas, radius: float = 0) -> Drawing:
    """Bright lumps on a hazy ground, such as nuclei and lesions. They may be domed, mottled, speckled or hollow."""
    rng, radius = canvas.rng, radius or canvas.radius(2.5)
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
    return Drawing(things, levels + haze + halo, radius, canvas.bearable_noise(radius, 0.1), 1)


def close_ups(canvas: Canvas) -> Drawing:
    """Particles with far more pixels than the lens can fill."""
    drawing = particles(canvas, canvas.between(28, 70))
    return drawing._replace(levels=canvas.blurred(drawing.levels, drawing.radius * canvas.between(0.02, 0.09)))


def tumours(canvas: Canvas) -> Drawing:
    """A few lobed and uneven lumps in other tissue. Some are dead at the core."""
    rng, radius = canvas.rng, canvas.radius(4)
    things = canvas.ellipsoids(radius, canvas.between(0.03, 0.2), 0.4, 1.1)[0]
    shifts = radius * canvas.between(0.04, 0.16) * np.stack([canvas.field(0.35 * radius) for _ in canvas.shape])
    places = (np.moveaxis(canvas.points, -1, 0) + shifts).T / canvas.spacing
    things = ndimage.map_coordinates(things, places.T, order=0, mode="nearest")
    levels = canvas.each(things, lambda count: np.exp(0.25 * rng.normal(size=count)))
    levels *= np.exp(canvas.between(0.05, 0.35) * canvas.field(radius * canvas.between(0.12, 0.4)))
    levels *= 1 - canvas.chance(0.4) * rng.uniform(0.2, 0.6) * canvas.blurred(canvas.depth(things) > 0.4 * radius, 1)
    hosts = np.argmax([canvas.field(radius * canvas.between(0.5, 2)) for _ in range(rng.integers(1, 5))], 0)
    around = canvas.between(0.03, 0.4) * canvas.distinct_levels(hosts, 0.6) * rng.choice([1, -1, -2])
    around += canvas.between(0.01, 0.12) * canvas.mottle(radius)
    things, levels = np.where(things > 0, things + hosts.max(), hosts), np.where(things > 0, levels, around)
    return Drawing(things, levels, radius, canvas.bearable_noise(radius), hosts.max() + 1)


def nuclei(canvas: Canvas) -> Drawing:
    """The specimens that particles are fitted on, at any size. The lens has blurred them already."""
    radius = canvas.between(3.5, 26 if canvas.dimension == 2 else 12)
    things, light, usual = specimens.draw(canvas, radius, is_plain=False)
    return Drawing(
        things, light / usual, radius, canvas.bearable_noise(radius, 0.1 if canvas.dimension == 3 else 0.05), 1
    )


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
    return Drawing(
        things,
        walls + levels + canvas.between(0.01, 0.13) * canvas.mottle(radius) + 0.2,
        radius,
        canvas.bearable_noise(radius, 0.03),
    )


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
    texture = np.where(
        things > 0,
        canvas.between(0.03, 0.12) * canvas.each(things, lambda count: np.exp(0.4 * rng.normal(size=count))),
        canvas.between(0.08, 0.3),
    )
    cracks = np.exp(-((canvas.field(1.5 * radius) * radius / canvas.between(0.4, 1.2)) ** 2))
    levels += cracks * canvas.each(things, lambda count: (rng.random(count) < 0.3) * rng.uniform(-0.6, 0.4, count))
    levels = levels * (1 - shadow) + texture * canvas.mottle(0.5 * radius)
    return Drawing(things, levels, radius, canvas.bearable_noise(radius, 0.02), 1)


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
    return Drawing(things, levels, radius, canvas.bearable_noise(radius))


def cords(canvas: Canvas) -> Drawing:
    """Curved tubes and rings of even width, such as vessels. They have no necks, so each is one thing."""
    rng, radius = canvas.rng, canvas.between(2.5, 9)
    points, things = canvas.warped_points(4 * radius, rng.uniform(0, 0.08)), np.zeros(canvas.shape, int)
    for thing in range(1, rng.integers(3, 8)):
        width = radius * rng.uniform(0.7, 1.3)
        turn = np.linalg.qr(rng.normal(size=(canvas.dimension,) * 2))[0]
        local = (points - rng.uniform(0.15, 0.85, canvas.dimension) * canvas.extent) @ turn
        off_circle = np.hypot(local[..., 0], local[..., 1]) - width * canvas.between(
            1.8, 7 if canvas.dimension == 3 else 16
        )
        is_drawn = np.arctan2(local[..., 0], local[..., 1]) > rng.uniform(-6, 0)
        things[is_drawn & (off_circle**2 + (local[..., 2:] ** 2).sum(-1) < width**2)] = thing
    levels = canvas.distinct_levels(things, 0.7) + canvas.between(0.005, 0.1) * canvas.mottle(radius)
    shading = canvas.between(0.03, 0.5) * canvas.field(0.2 * canvas.extent.max())
    return Drawing(things, levels + shading, radius, 3 * canvas.bearable_noise(radius), 1)


def shapes(canvas: Canvas) -> Drawing:
    """A few plain things under shading, or none."""
    radius = canvas.between(0.08, 0.3) * canvas.extent.min()
    power = np.inf if canvas.chance(0.3) else 2
    things = canvas.ellipsoids(radius, 0.4, 0.4, 0.4, covers=True, power=power)[0] * canvas.chance(0.55)
    shading = canvas.between(0.03, 1.5) * canvas.field(canvas.extent.max() * canvas.between(0.1, 0.25))
    return Drawing(things, canvas.distinct_levels(things, 0.7) + shading, radius, 2.0 if things.any() else 0.3)
