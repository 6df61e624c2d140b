"""Images a drawing as a scanner or a microscope would. A seed gives the same scene every time."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from skimage import measure

from anatomy import KINDS, Array, Canvas, Drawing, cells, layers, particles, shapes

_FEWEST_PIXELS = {2: 12, 3: 25}


class Scene(NamedTuple):
    kind: str
    pixels: Array
    things: Array  # Numbered from 1, and each in one piece.
    spacing: tuple[float, ...]

    def save(self, path: Path) -> None:
        """Three 64-bit sizes and three spacings from x on, the pixels as floats, and the things in 32 bits."""
        unused = [1] * (3 - self.pixels.ndim)
        parts = (
            np.array([*self.pixels.shape[::-1], *unused], np.int64),
            np.array([*self.spacing[::-1], *unused], np.float64),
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


def _noise(canvas: Canvas, clean: Array, deviation: float) -> Array:
    noise = canvas.rng.standard_normal(canvas.shape, np.float32)
    if deviation > 0.15 and canvas.chance(0.3):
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


def _acquired(canvas: Canvas, drawing: Drawing, noisiest: float) -> Array:
    rng, clean = canvas.rng, drawing.levels.astype(np.float32)
    if canvas.chance(0.9):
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


def generate(seed: int) -> Scene:
    rng = np.random.default_rng(seed)
    is_volume = rng.random() < 0.45
    enlargement = int(rng.choice([1, 2, 3, 4], p=[0.92, 0.08, 0, 0] if is_volume else [0.84, 0.06, 0.06, 0.04]))
    thickness = rng.uniform(1.3, 3.5) if is_volume and rng.random() < 0.4 else 1.0
    sides = (int(48 / thickness**0.6), 56, 56) if is_volume else (200, 200)
    shape = tuple(int(side / enlargement**0.6) for side in sides)
    spacing = (thickness, 1.0, 1.0) if is_volume else (1.0, 1.0)
    canvas, kind = Canvas(rng, shape, spacing), list(KINDS)[rng.choice(len(KINDS), p=list(KINDS.values()))]
    drawing = kind(canvas)

    # Large things can be seen through more noise.
    noisiest = (
        2.0
        if kind is shapes
        else {particles: 0.1, layers: 0.025, cells: 0.03}.get(kind, 0.04)
        * drawing.radius ** (0.9 if is_volume else 0.5)
    )
    pixels, things = _acquired(canvas, drawing, noisiest), _connected(drawing.things)
    if enlargement > 1:
        pixels = ndimage.zoom(pixels, enlargement, order=int(canvas.chance(0.6)), grid_mode=True, mode="nearest")
        things = ndimage.zoom(things, enlargement, order=0, grid_mode=True, mode="nearest")
    if canvas.chance(0.08):
        width = int(rng.integers(1, 8))
        pixels = np.pad(pixels, width, constant_values=pixels.min() - np.ptp(pixels) * canvas.between(0.01, 10))
        things = np.pad(things, width, constant_values=things.max() + 1)
    return Scene(kind.__name__, pixels, things, spacing)
