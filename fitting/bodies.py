"""Draws the trunk and the head, where large things press on thin ones inside a wall."""

import numpy as np
from scipy import ndimage

from canvas import Array, Canvas, Drawing


def _below_skin(canvas: Canvas, is_tube: bool) -> Array:
    """The depth in a body that may reach beyond the image. It is negative in the air."""
    rng, extent = canvas.rng, canvas.extent
    axes = extent * rng.uniform(0.42, 0.6, canvas.dimension) * (1 if canvas.chance(0.8) else 1.4)
    centre = extent * rng.uniform(0.42, 0.58, canvas.dimension)
    if canvas.dimension == 3:
        axes[0] = extent[0] * (4 if is_tube else 0.9)
    reach = np.linalg.norm((canvas.points - centre) / axes, axis=-1)
    return np.asarray((1 - reach + 0.03 * canvas.field(0.15 * extent.max())) * axes[-2:].mean(), np.float32)


def _tubes(canvas: Canvas, spacing: float, radius: float) -> Array:
    """Winding tubes, or discs in a plane. The value is the distance from the axis, as a share of the radius."""
    return np.asarray(np.hypot(canvas.field(spacing), canvas.field(spacing)) * 1.4 * spacing / radius)


def _parted(canvas: Canvas, things: Array, scale: float) -> Array:
    """The share of fat in each pixel. It fills the corners between things, but parts their faces only in places."""
    depth, rng = canvas.depth(things), canvas.rng
    lines = rng.uniform(0, 1.1) + rng.uniform(0.4, 0.9) * canvas.field(5 * scale) - depth / scale**0.5 + 0.5
    corners = 2.5 * (rng.uniform(0.8, 1.15) - canvas.blurred(depth, 1.5 * scale) / scale)
    return np.asarray(np.clip(np.maximum(lines, corners), 0, 1))


def trunk(canvas: Canvas) -> Drawing:
    """Organs, bowel and vessels in a wall of muscle and bone, under fat. Fat has the level 0, and muscle 1."""
    rng, scale = canvas.rng, canvas.between(0.9, 1.5) if canvas.dimension == 3 else canvas.between(1, 3)
    below = _below_skin(canvas, is_tube=True)
    under_fat = below - scale * canvas.between(1, 5) * np.exp(0.3 * canvas.field(12 * scale))
    wall = scale * canvas.between(2, 6) * np.exp(0.5 * canvas.field(8 * scale))
    is_wall, is_cavity = (under_fat > 0) & (under_fat < wall), under_fat >= wall

    stretch = rng.uniform(0.2, 0.45)
    organs = canvas.ellipsoids(scale * canvas.between(10, 17), canvas.between(0.6, 2.2), 0.55, 0.7, stretch=stretch)[0]
    muscles = np.argmax([canvas.field(9 * scale) for _ in range(rng.integers(1, 5))], 0)
    first = organs.max() + 1
    muscle, bowel, vessel, bone, air = first, first + 4, first + 5, first + 6, first + 7
    things = np.where(is_wall, muscle + muscles, organs * is_cavity)
    is_free = is_cavity & (ndimage.minimum_filter(things, 3) == 0)
    in_bowel = _tubes(canvas, scale * canvas.between(4, 8), scale * canvas.between(2, 5))
    things[is_free & (in_bowel < 1)] = bowel
    things[is_free & (_tubes(canvas, 12 * scale, scale * canvas.between(1.2, 4)) < 1)] = vessel
    in_bone = np.hypot(canvas.field(7 * scale) * canvas.between(2.5, 8), 2.4 * under_fat / wall - 1.4)
    things[is_wall & (in_bone < 1)] = bone

    is_ct = canvas.chance(0.6)
    gas, dense = (-6.0, canvas.between(2.5, 6)) if is_ct else (1.3, 1.25)
    enhancement = canvas.between(0.06, 0.4) if canvas.chance(0.6) else 0.03  # Without it, organs look like muscle.
    own = 1 + enhancement * rng.normal(0.8, 0.8, air + 1) * (1 if is_ct else -0.6)
    own[1:first][rng.random(first - 1) < 0.07] = gas
    own[muscle:bowel] = 1 + 0.03 * rng.normal(size=4)
    own[[0, vessel, bone]] = 0, canvas.between(1, 2.4) if is_ct else rng.uniform(0, 1.2), dense
    texture = canvas.between(0.012, 0.06) * np.exp(0.6 * rng.normal(size=air + 1))
    texture[[bowel, bone]] = canvas.between(0.08, 0.3), 0.2 * dense
    levels = own[things] + texture[things] * canvas.mottle(8 * scale)

    def now_and_then(probability: float, low: float, high: float) -> Array:
        amounts = canvas.each(things, lambda n: (rng.random(n) < probability) * rng.uniform(low, high, n))
        return np.asarray(amounts * is_organ)

    # Vessels run through organs, and some have a rind. Fat marbles muscle, and strands cross fat.
    is_organ, streaks = (things > 0) & (things < first), canvas.field(1.1 * scale)
    levels += now_and_then(0.5, -0.5, 0.7) * (_tubes(canvas, 6 * scale, scale * canvas.between(0.6, 1.5)) < 1)
    levels += now_and_then(0.25, -0.3, 0.5) * (canvas.depth(things) + scale * streaks < 3 * scale)
    levels -= (is_wall & (things != bone)) * canvas.between(0.03, 0.25) * np.maximum(streaks, 0) ** 2
    levels += (things == 0) * canvas.between(0.02, 0.2) * np.maximum(streaks, 0) ** 2
    levels[(things == bowel) & (in_bowel + 0.3 * streaks < 0.7) & (canvas.field(5 * scale) > 0.4)] = gas
    levels -= (things == bone) * (in_bone < 0.5) * (0.5 * dense)

    fat = _parted(canvas, things, scale) * (things > 0) * (things != bone)
    things, levels = np.where(below > 0, things * (fat < 0.7), air), np.where(below > 0, levels * (1 - fat), gas)
    return Drawing(things, levels, 5 * scale, 0.14, 1)


def head(canvas: Canvas) -> Drawing:
    """A folded cortex with nuclei, ventricles and lesions, in a skull with marrow, under muscle, fat and skin."""
    rng, scale = canvas.rng, canvas.between(0.6, 1.3) if canvas.dimension == 3 else canvas.between(0.8, 2)
    below = _below_skin(canvas, is_tube=False) / scale
    fluid, grey, white, lesion, bone, marrow, muscle, fat, skin, air = range(10)
    under_fat = below - 1 - canvas.between(1.5, 4) * np.exp(0.3 * canvas.field(7 * scale))
    under_scalp = under_fat - canvas.between(1, 4) * np.maximum(canvas.field(12 * scale) + 0.5, 0)
    skull, is_stripped = canvas.between(2.5, 6), canvas.chance(0.35)
    inward = below + 3 if is_stripped else under_scalp - skull

    thickness, pitch = canvas.between(2.3, 4), canvas.between(3.5, 6)
    folds = np.abs(canvas.field(scale * pitch)) * 1.25 * pitch + np.maximum(inward - canvas.between(18, 60), 0)
    from_fluid = np.minimum(folds, inward - 1) - rng.uniform(-0.6, 0.6) - 0.5 * canvas.field(4 * scale)
    things = np.digitize(from_fluid, [0, thickness])
    things[(canvas.field(6 * scale) > 1.3) & (inward > 14)] = fluid if canvas.chance(0.5) else grey
    spots = canvas.field(scale * canvas.between(2, 4)) + 0.25 * canvas.field(scale)
    things[(things == white) & (spots > rng.uniform(1, 2)) & canvas.chance(0.4)] = lesion
    if not is_stripped:
        things[inward < 0] = bone
        things[np.abs(inward + skull / 2) < 0.2 * skull * (canvas.field(4 * scale) + 0.3)] = marrow
        for layer, depth in ((muscle, under_scalp), (fat, under_fat), (skin, below - 1)):
            things[depth < 0] = layer
    things[(inward if is_stripped else below) < 0] = air

    # Grey matter has the level 0, and white matter 1.
    own, dark = np.zeros(air + 1), -canvas.between(1.3, 3.5)
    own[[fluid, white, bone, air]] = 0.75 * dark, 1, 0.9 * dark, dark
    own[[marrow, muscle, fat, skin]] = rng.uniform([-1, -1, 1, -1], [2, 0, 4, 0.5])
    own[lesion] = 1 + rng.choice([-1, 1]) * canvas.between(0.7, 2.5)
    texture = np.full(air + 1, canvas.between(0.05, 0.2))
    texture[[fluid, lesion, bone, marrow, fat, air]] *= 2, 2.5, 2, 3, 3, 0
    return Drawing(things, own[things] + texture[things] * canvas.mottle(8 * scale), 5 * scale, 0.35)
