"""Draws particles and images them, at the one scale that their network sees. A seed always gives one specimen."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

import clutter
from canvas import Array, Canvas

RADIUS = {2: 7.0, 3: 4.0}  # Of a usual particle, in cells, as in icsegParticleNetwork.cxx.
SIDE = {2: 112, 3: 36}  # In cells.
_PIXELS_PER_CELL = 1.4


class Specimen(NamedTuple):
    brightness: Array  # In cells, as are the next two.
    inside: Array  # The share of a cell that particles cover.
    centrality: Array  # The depth, over the greatest of the same particle.
    things: Array


def _rotation(canvas: Canvas, near: Array, freedom: float) -> Array:
    return np.asarray(np.linalg.qr(near + freedom * canvas.rng.normal(size=near.shape))[0])


def _scatter(canvas: Canvas, radius: float, is_plain: bool, is_crowded: bool = False) -> tuple[Array, Array]:
    """Labels, and each pixel's distance from its centre as a share of the radius there. Neighbours may press."""
    rng, dimension = canvas.rng, canvas.dimension
    points = canvas.warped_points(radius, 0 if is_plain else canvas.between(0.02, 0.22 if dimension == 2 else 0.15))
    spread, elongation = rng.uniform(0.03, 0.35), 0.0 if is_plain and canvas.chance(0.5) else canvas.between(0.15, 1)
    fill = canvas.between(0.04, 0.3) if canvas.chance(0.5) and not is_crowded else rng.uniform(0.2, 0.7)
    overlap, clumping, gap = canvas.between(0.02, 0.25), rng.uniform(0, 0.8), rng.choice([0, rng.uniform(0, 0.25)])
    is_angular = canvas.chance(0.12)
    grain, freedom = rng.normal(size=(dimension, dimension)), canvas.between(0.15, 10)
    labels, reach = np.zeros(canvas.shape, np.int32), np.ones(canvas.shape, np.float32)
    placed: list[tuple[Array, float]] = []
    room = fill * labels.size
    for _ in range(500):
        size = radius * np.exp(np.clip(spread * rng.normal() * rng.choice([1, 1.8], p=[0.85, 0.15]), -0.85, 0.8))
        centre = rng.uniform(-0.4 * radius, canvas.extent + 0.4 * radius)
        if placed and canvas.chance(clumping):
            (other, its_size), direction = placed[rng.integers(len(placed))], rng.normal(size=dimension)
            centre = other + direction / np.linalg.norm(direction) * (size + its_size) * rng.uniform(0.65, 1.15)
        if labels[tuple(np.clip(centre, 0, canvas.extent - 1).astype(int))]:
            continue
        logs = np.sort(rng.uniform(-1, 1, dimension)) * elongation * (1.2 if dimension == 2 else 0.8)
        axes = np.maximum(size * np.exp(logs - logs.mean()), 0.3 * radius)
        turn = _rotation(canvas, grain, freedom)
        margins = np.linalg.norm(turn * axes, axis=1) * (1 + gap + 0.25 * is_angular) + 0.3 * radius
        window = tuple(
            slice(max(int(a), 0), max(int(b) + 2, 0)) for a, b in zip(centre - margins, centre + margins, strict=True)
        )
        offsets = (points[window] - centre.astype(np.float32)) @ (turn / axes).astype(np.float32)
        if dimension == 2 and not is_plain and canvas.chance(0.3):
            offsets[..., 0] += rng.uniform(0, 0.9) * (offsets[..., 1] ** 2 - 0.3)  # A kidney or a crescent.
        own = np.sqrt(np.einsum("...i,...i", offsets, offsets))
        if is_angular:
            facets = rng.normal(size=(dimension, 4 * dimension))
            own = np.maximum(0.8 * own, 1.15 * (offsets @ (facets / np.linalg.norm(facets, axis=0))).max(-1))
        count = np.count_nonzero(own < 1)
        if count < 4**dimension / 2 or np.count_nonzero(labels[window][own < 1 + gap]) > overlap * count:
            continue
        placed.append((centre, size))
        taken = own < reach[window]
        labels[window][taken], reach[window][taken] = len(placed), own[taken]
        if (room := room - count) < 0 and len(placed) > 2:
            break
    return labels, reach


def _spots(canvas: Canvas, width: float, count: float) -> Array:
    """Gaussians of height 1, in random places."""
    points = canvas.rng.random(canvas.shape, np.float32) < count / canvas.extent.prod()
    return np.asarray(canvas.blurred(points, width) * (2.5 * width) ** canvas.dimension)


def _texture(canvas: Canvas, things: Array, reach: Array, depth: Array, radius: float) -> Array:
    """A factor that makes particles domed, mottled, speckled, hollow or dim at the rim."""
    rng = canvas.rng

    def varying(usual: float) -> Array:
        return canvas.each(things, lambda count: usual * rng.uniform(0.2, 1.4, count))

    factor = 1 - varying(rng.uniform(-0.35, 0.6)) * reach**2
    factor *= np.exp(varying(canvas.between(0.05, 0.45)) * canvas.mottle(radius))
    if canvas.chance(0.55):
        count = canvas.between(0.15, 1.5) * things.size / radius**canvas.dimension
        spots = np.minimum(_spots(canvas, radius * canvas.between(0.07, 0.28), count), 1)
        factor *= 1 + varying(rng.choice([-rng.uniform(0.2, 0.65), canvas.between(0.3, 2.5)])) * spots
    if canvas.chance(0.2):
        factor *= 1 - varying(rng.uniform(0.15, 0.6)) * np.exp(-((reach / rng.uniform(0.35, 0.8)) ** 4))
    if canvas.chance(0.6):
        width = radius * rng.uniform(0.08, 0.28)
        factor *= 1 - rng.uniform(0.2, 0.85) * np.exp(-((depth / width) ** 2))
    return np.asarray(factor / np.mean(factor[things > 0]))


def _fibres(canvas: Canvas, radius: float) -> Array:
    points = canvas.warped_points(4 * radius, 0.12) @ _rotation(canvas, np.eye(canvas.dimension), 10)
    points[..., 0] /= canvas.between(1, 8)
    return np.asarray(
        ndimage.map_coordinates(canvas.mottle(radius), np.moveaxis(points, -1, 0), order=1, mode="mirror")
    )


def _surroundings(canvas: Canvas, things: Array, radius: float) -> Array:
    """What is no particle: haze, cytoplasm, fibres with clefts between them, pale lumps, a body, and debris."""
    rng = canvas.rng
    levels = canvas.between(0.003, 0.08) * (canvas.mottle(3 * radius) + 2)
    if canvas.chance(0.3):
        cytoplasm = canvas.blurred(things > 0, radius * rng.uniform(0.4, 1.2)) + 0.1 * canvas.field(0.7 * radius)
        levels += canvas.between(0.04, 0.3) * canvas.blurred(cytoplasm > rng.uniform(0.08, 0.3), 0.12 * radius)
    if canvas.chance(0.35 if canvas.dimension == 2 else 0.15):
        fibres = _fibres(canvas, radius)
        levels += (
            canvas.between(0.1, 0.6)
            * np.clip(1 + rng.uniform(0.1, 0.35) * fibres, 0, 2)
            * (fibres > -rng.uniform(0.6, 2.5))
        )
    if canvas.chance(0.25):
        lumps = canvas.field(radius * canvas.between(0.25, 0.8)) + 0.3 * canvas.field(0.15 * radius)
        levels += canvas.between(0.08, 0.4) * np.clip(2 * (lumps - rng.uniform(0.3, 1.8)), 0, 1)
    if canvas.chance(0.25):
        # The specimen's body, with its edge, and perhaps a band along that.
        body = canvas.field(radius * canvas.between(2.5, 6)) * canvas.between(2, 10) + rng.uniform(-1, 3)
        levels += (
            canvas.between(0.15, 1.2) * (1 + np.tanh(body)) / 2 * (1 + rng.uniform(0, 0.12) * canvas.mottle(radius))
        )
        levels += canvas.chance(0.5) * canvas.between(0.1, 0.7) * np.exp(-((body - 1.5) ** 2) / 4)
    if canvas.chance(0.35):
        levels += canvas.between(0.2, 2) * _spots(canvas, radius * canvas.between(0.05, 0.14), canvas.between(2, 30))
    return np.asarray(levels)


def _stained_section(canvas: Canvas, radius: float) -> tuple[Array, Array]:
    """Nuclei and their density in fibrous tissue. Small ones are dense, and many large ones pale within a membrane."""
    rng = canvas.rng
    things, _ = _scatter(canvas, radius, is_plain=False, is_crowded=canvas.chance(0.7))
    depth = canvas.depth(things) * (things > 0)
    stroma = canvas.between(0.2, 0.6)
    ground = stroma * (1 + rng.uniform(0.08, 0.3) * canvas.mottle(radius))
    ground += rng.uniform(0.03, 0.16) * _fibres(canvas, radius) * (canvas.field(3 * radius) > rng.uniform(-2, 0.5))
    ground += rng.uniform(0, 0.2) * canvas.blurred(things > 0, radius)
    clefts = canvas.field(radius * canvas.between(0.25, 1.5)) + 0.4 * _fibres(canvas, radius)
    ground *= np.clip(2 * (rng.uniform(0.7, 2.5) - clefts), 0.1, 1)
    ground *= 1 - canvas.chance(0.3) * rng.uniform(0.2, 0.7) * np.minimum(
        2 * canvas.blurred(things > 0, 0.2 * radius), 1
    )

    sizes = np.bincount(things.ravel()) / (np.pi * radius**2)
    hollowness = np.clip(
        rng.uniform(-0.1, 0.7) + 0.25 * np.log(sizes + 0.01) + 0.2 * rng.normal(size=len(sizes)), 0, 0.95
    )[things]
    membrane = np.exp(-((depth / (radius * rng.uniform(0.12, 0.3))) ** 2)) * np.exp(0.25 * canvas.field(0.3 * radius))
    nucleoli = np.minimum(
        _spots(canvas, radius * canvas.between(0.08, 0.2), canvas.between(0.2, 1) * things.size / radius**2), 1
    )
    chromatin = (
        1
        - hollowness * (1 - np.maximum(membrane, nucleoli))
        + canvas.between(0.06, 0.25) * canvas.field(radius * canvas.between(0.06, 0.14))
    )
    density = (
        (1.1 - stroma)
        * canvas.each(things, lambda count: np.exp(0.25 * rng.normal(size=count)))
        * (1 - 0.3 * hollowness)
    )
    levels = np.where(things > 0, stroma + density * chromatin, ground)
    return things, canvas.blurred(levels, radius * canvas.between(0.04, 0.14))


def _resampled(values: Array, steps: Array, order: int = 1) -> Array:
    """At so many old steps for each new one, from the same corner."""
    shape = np.maximum(np.round(values.shape / steps), 1).astype(int)
    return np.asarray(
        ndimage.affine_transform(values, steps, (steps - 1) / 2, tuple(shape), order=order, mode="nearest")
    )


def _through_lens(canvas: Canvas, levels: Array, radius: float, stretch: float, blur: float) -> tuple[Array, Array]:
    """The light in focus, and the halo from other planes. The blur is stretched across a volume's slices."""
    axial = np.array([stretch, 1, 1])[-canvas.dimension :]
    widths = np.minimum(radius * blur * axial, 0.55 * radius)
    halo = ndimage.gaussian_filter(levels, radius * canvas.between(0.25, 1) * axial**0.7, truncate=2.5)
    strength = canvas.chance(0.75) * canvas.between(0.05, 1.2 if canvas.dimension == 2 else 2.5)
    return ndimage.gaussian_filter(levels, widths, truncate=3), strength * halo


def _with_glow(canvas: Canvas, things: Array, sharp: Array, halo: Array, radius: float) -> Array:
    """In a microscope's stack, people outline a particle's blur too, as far as it stands out from the haze."""
    distances, places = ndimage.distance_transform_edt(things == 0, return_indices=True)
    nearest = things[tuple(places)]
    means = np.bincount(things.ravel(), sharp.ravel()) / np.bincount(things.ravel()).clip(1)
    is_seen = sharp > canvas.rng.uniform(0.12, 0.35) * means[nearest] + 0.8 * halo
    return np.asarray(nearest * ((things > 0) | (is_seen & (distances < 0.6 * radius))))


def _recorded(canvas: Canvas, light: Array, usual: float) -> Array:
    """With uneven light, a response that may saturate, and noise. `usual` is the height of a usual particle."""
    rng, light = canvas.rng, np.maximum(light / usual, 0)
    if canvas.chance(0.25):
        ceiling = np.quantile(light, 0.1) + canvas.between(1, 3)
        light = np.minimum(light, ceiling) if canvas.chance(0.4) else ceiling * np.tanh(light / ceiling)
    deviation = canvas.between(0.008, 0.2 if canvas.dimension == 2 else 0.55)
    noise = rng.standard_normal(light.shape, np.float32)
    if canvas.chance(0.3):
        noise = ndimage.gaussian_filter(noise, canvas.between(0.5, 1.2))
        noise *= 0.6 / noise.std()
    if canvas.chance(0.5):
        noise *= np.sqrt((light + (dark := canvas.between(0.02, 1))) / (1 + dark))
    slopes = rng.normal(size=light.ndim) * canvas.between(0.003, 1) / light.shape / (light.ndim - 1)
    return np.asarray(light + deviation * noise + np.tensordot(slopes, np.indices(light.shape), 1), np.float32)


def draw(canvas: Canvas, radius: float, is_plain: bool) -> tuple[Array, Array, float]:
    """The particles, the light behind the lens, and the height of a usual particle. The spacing must be 1."""
    things, reach = _scatter(canvas, radius, is_plain)
    depth = canvas.depth(things) * (things > 0)
    variety = canvas.between(0.1, 0.9)
    levels = canvas.each(things, lambda count: np.exp((variety * canvas.rng.normal(size=count)).clip(-1.5, 2)))
    levels *= things > 0
    levels *= 1 if is_plain else _texture(canvas, things, reach, depth, radius)
    around = _surroundings(canvas, things, radius)
    around = np.where(things > 0, canvas.blurred(around, 0.6 * radius), around)
    stretch = canvas.between(1.3, 4.5) if canvas.chance(0.3 if is_plain else 0.7) or canvas.dimension == 2 else 1
    # Plain balls with an even blur are the pores and beads of tomography, which are often little wider than that blur.
    is_tomography = is_plain and stretch == 1
    blur = canvas.rng.uniform(0.04, 0.45) if is_tomography else canvas.between(0.04, 0.24 if stretch > 1 else 0.33)
    sharp, halo = _through_lens(canvas, levels.astype(np.float32), radius, stretch, blur)
    light = sharp + halo + canvas.blurred(around, radius * canvas.between(0.03, 0.2))
    usual = max(np.median(light[things > 0]) - np.quantile(light, 0.1), 0.3)
    if canvas.dimension == 3 and stretch > 1 and not is_plain:
        things = _with_glow(canvas, things, sharp, halo, radius)
    return things, light, usual


def generate(dimension: int, seed: int, size: float = 1) -> Specimen:
    """`size` is the usual radius, over that which the network expects."""
    rng = np.random.default_rng([dimension, seed])

    # The radius is known only roughly, and a lens may stretch or squeeze the depth.
    steps = np.full(dimension, _PIXELS_PER_CELL)
    if dimension == 3 and rng.random() < 0.4:
        stretch = np.exp(rng.uniform(-0.35, 0.6))
        steps *= stretch ** np.array([-2 / 3, 1 / 3, 1 / 3])
    radius = size * _PIXELS_PER_CELL * RADIUS[dimension] * np.exp(rng.normal(-0.05, 0.15))
    canvas = Canvas(rng, tuple(np.ceil((SIDE[dimension] + 2) * steps).astype(int)), (1.0,) * dimension)

    if dimension == 2 and canvas.chance(0.25):
        things, light = _stained_section(canvas, radius)
        usual = 1.5
    else:
        things, light, usual = draw(canvas, radius, canvas.chance(0.2 if dimension == 2 else 0.3))
        things, light = clutter.added(canvas, things, light / usual, radius)
        usual = 1
    depth = canvas.depth(things) * (things > 0)

    # The camera's pixels may be wider than the cells, above all across slices.
    pitches = np.full(dimension, radius / canvas.between(1.8, 7) if canvas.chance(0.3) else 1.0).clip(1)
    if dimension == 3 and canvas.chance(0.4):
        pitches[0] = max(pitches[0], radius / canvas.between(1.5, 4))
    image = _recorded(canvas, _resampled(ndimage.gaussian_filter(light, 0.3 * (pitches - 1)), pitches), usual)
    image = ndimage.gaussian_filter(image, 0.5 * np.sqrt(np.maximum((steps / pitches) ** 2 - 1, 0)))

    deepest = np.ones(things.max() + 1, np.float32)
    np.maximum.at(deepest, things.ravel(), depth.ravel())
    planes = (
        _resampled(image, steps / pitches),
        _resampled((things > 0).astype(np.float32), steps),
        _resampled(depth / deepest[things], steps),
        _resampled(things, steps, order=0),
    )
    brightness, *targets = (plane[(slice(SIDE[dimension]),) * dimension] for plane in planes)
    if canvas.chance(0.12) and (targets[-1] * ~(is_frame := clutter.frame(canvas, brightness.shape))).any():
        brightness[is_frame] = rng.choice([-1, 1]) * canvas.between(0.5, 30)
        targets = [each * ~is_frame for each in targets]
    return Specimen(brightness, *targets)
