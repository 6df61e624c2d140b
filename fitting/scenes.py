"""Images a drawing as a scanner or a microscope would. A seed gives the same scene every time."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from skimage import measure

import anatomy
import bodies
from canvas import Array, Canvas, Drawing

_FEWEST_PIXELS = {2: 12, 3: 25}


class Kind(NamedTuple):
    draw: Callable[[Canvas], Drawing]
    share: float  # Of all scenes.
    volumes: float = 0.4  # The share of this kind's scenes.
    sides: tuple[int, int, int] = (48, 56, 56)
    side: int = 200  # Of a plane.


KINDS = (
    Kind(anatomy.particles, 0.1),
    Kind(anatomy.nuclei, 0.15, 0.35, (56, 60, 60)),
    Kind(anatomy.tumours, 0.06, 0.6),
    Kind(anatomy.organs, 0.06),
    Kind(anatomy.viscera, 0.05),
    Kind(anatomy.tissues, 0.04),
    Kind(anatomy.layers, 0.05),
    Kind(anatomy.cells, 0.06, 0.25),
    Kind(anatomy.stones, 0.05, 0.1),
    Kind(anatomy.pores, 0.05),
    Kind(anatomy.shapes, 0.07, 0.55, (64, 72, 72)),
    Kind(bodies.trunk, 0.1, 0.85, (56, 84, 96)),
    Kind(bodies.head, 0.07, 0.8, (56, 84, 96)),
    Kind(anatomy.close_ups, 0.04, 0, side=360),
    Kind(anatomy.cords, 0.05, 0.6, (56, 64, 64)),
)


class Scene(NamedTuple):
    pixels: Array
    things: Array  # Numbered from 1, and each in one piece.
    spacing: tuple[float, ...]
    worths: Array = np.empty(0)  # Of finding each thing, from 0 to 1.

    def save(self, path: Path) -> None:
        """Three sizes and three spacings from x on, the number of worths, those, the pixels, and the things."""
        unused = [1] * (3 - self.pixels.ndim)
        parts = (
            np.array([*self.pixels.shape[::-1], *unused], np.int64),
            np.array([*self.spacing[::-1], *unused], np.float64),
            np.array([len(self.worths), *self.worths], np.float64),
            self.pixels.astype(np.float32),
            self.things.astype(np.uint32),
        )
        path.write_bytes(b"".join(part.tobytes() for part in parts))


def _connected(things: Array) -> Array:
    """Crumbs that nobody would call things go to the nearest one."""
    pieces = measure.label(things + 1, connectivity=1)
    is_crumb = np.bincount(pieces.ravel())[pieces] < _FEWEST_PIXELS[things.ndim]
    return np.asarray(
        pieces[tuple(ndimage.distance_transform_edt(is_crumb, return_distances=False, return_indices=True))]
    )


def _worths(drawing: Drawing, drawn: Array, things: Array) -> Array:
    """Nobody minds a cut through the ground, or the loss of a small fragment of something larger."""
    sizes, wholes = np.bincount(things.ravel()), np.zeros(things.max() + 1, int)
    numbers, counts = np.unique(things * (drawn.max() + 1) + drawn, return_counts=True)
    pieces, of_wholes = np.divmod(numbers[np.argsort(counts, kind="stable")], drawn.max() + 1)
    wholes[pieces] = of_wholes
    largest = np.zeros(drawn.max() + 1)
    np.maximum.at(largest, wholes, sizes)
    usual = np.pi * (things.ndim + 1) / 3 * drawing.radius**things.ndim
    ample = 0.3 * largest[wholes].clip(usual, 20 * usual)
    return np.asarray(np.minimum(sizes / ample, 1) * np.where(wholes < drawing.grounds, 0.12, 1))


def _noise(canvas: Canvas, clean: Array, deviation: float) -> Array:
    noise = canvas.rng.standard_normal(canvas.shape, np.float32)
    if deviation > 0.15 and clean.min() > -0.5 and canvas.chance(0.4):
        # So few photons that most pixels of the ground have none.
        photons = 1 / deviation**2
        return np.asarray(canvas.rng.poisson(photons * np.maximum(clean, canvas.between(0.01, 0.2))) / photons - clean)
    if canvas.chance(0.35):
        noise = canvas.field(canvas.between(0.5, 1.3))
        deviation = min(deviation, 0.3)
    if canvas.chance(0.45):
        light = np.maximum(clean - np.quantile(clean, 0.02), 0) + canvas.between(0.01, 0.5)
        noise *= np.sqrt(light / max(np.quantile(light, 0.95), 1))
    return np.asarray(deviation * noise)


def _acquired(canvas: Canvas, drawing: Drawing, is_blurred: bool) -> Array:
    rng, clean, noisiest = canvas.rng, drawing.levels.astype(np.float32), drawing.noisiest
    if not is_blurred and canvas.chance(0.9):
        widths = np.full(canvas.dimension, canvas.between(0.4, max(0.9, min(0.22 * drawing.radius, 4))))
        clean = ndimage.gaussian_filter(clean, np.maximum(widths / canvas.spacing, 0.4))
    clean = clean * np.exp(canvas.between(0.005, 0.15) * canvas.field(canvas.extent.max()))
    pixels = clean + _noise(
        canvas, clean, canvas.between(0.006, noisiest) if canvas.chance(0.6) else noisiest * rng.uniform(0.15, 1)
    )
    if canvas.chance(0.12):
        pixels = np.maximum(pixels, np.quantile(pixels, rng.uniform(0.02, 0.25)))
    if canvas.chance(0.12):
        pixels = np.minimum(pixels, np.quantile(pixels, rng.uniform(0.97, 0.999)))
    return np.asarray(np.round(pixels * canvas.between(25, 200)) if canvas.chance(0.5) else pixels)


def generate(kind: Kind, seed: int) -> Scene:
    return render(kind, np.random.default_rng([KINDS.index(kind), seed]))


def render(kind: Kind, rng: np.random.Generator) -> Scene:
    is_volume, has_lens = rng.random() < kind.volumes, kind.draw is anatomy.nuclei
    enlargement = int(rng.choice([1, 2, 3], p=[0.95, 0.05, 0] if is_volume else [0.88, 0.09, 0.03]))
    thickness = rng.uniform(1.3, 3.5) if is_volume and rng.random() < 0.4 else 1.0

    # A lens blurs the depth more than its slices do, so those are dropped afterwards.
    skip, thickness = (round(thickness), 1.0) if has_lens else (1, thickness)
    sides = (int(kind.sides[0] / thickness**0.6), *kind.sides[1:]) if is_volume else (kind.side,) * 2
    shape = tuple(int(side / enlargement**0.6) for side in sides)
    canvas = Canvas(rng, shape, (thickness, 1.0, 1.0) if is_volume else (1.0, 1.0))
    drawing = kind.draw(canvas)
    pixels, things = _acquired(canvas, drawing, has_lens)[::skip], _connected(drawing.things[::skip])
    spacing, worths = (thickness * skip, *canvas.spacing[1:]), _worths(drawing, drawing.things[::skip], things)
    if enlargement > 1:
        pixels = ndimage.zoom(pixels, enlargement, order=int(canvas.chance(0.6)), grid_mode=True, mode="nearest")
        things = ndimage.zoom(things, enlargement, order=0, grid_mode=True, mode="nearest")
    if canvas.chance(0.14):
        width = int(rng.integers(1, 8))
        pixels = np.pad(pixels, width, constant_values=pixels.min() - np.ptp(pixels) * canvas.between(0.01, 10))
        things = np.pad(things, width, constant_values=len(worths))
        worths = np.append(worths, 0.3)
    return Scene(pixels, things, spacing, worths)
