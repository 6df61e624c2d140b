"""A phantom of any size, and scores against its truth."""

from pathlib import Path
from typing import Any

import numpy as np
import SimpleITK as sitk
from numpy.typing import NDArray
from skimage.measure import label

Array = NDArray[Any]


def garden(side: int, depths: Array) -> Array:
    """Slices of five regions: a background, a wavy blob with a core, an ellipsoid and a tilted bar."""
    x = (np.arange(side) + 0.5) / side
    y, z = x[:, None], depths[:, None, None] - 0.5
    blob = np.sqrt((x - 0.34) ** 2 + (y - 0.36) ** 2 + z**2)
    shapes = [
        blob < 0.12,
        blob < 0.25 + 0.04 * np.sin(5 * np.arctan2(y - 0.36, x - 0.34)),
        ((x - 0.82) / 0.11) ** 2 + ((y - 0.35) / 0.25) ** 2 + (z / 0.35) ** 2 < 1,
        (abs(y - 0.82 + 0.15 * (x - 0.5)) < 0.07) & (abs(x - 0.5) < 0.35) & (abs(z) < 0.3),
    ]
    return np.select(shapes, [1, 7, 0, 8], 4).astype(np.float32)


def depths_of(side: int, dimension: int) -> Array:
    return (np.arange(side) + 0.5) / side if dimension == 3 else np.array([0.5])


def write_noisy(path: Path, side: int, dimension: int, snr: float) -> float:
    """Writes MetaImage slice by slice, and returns sigma."""
    sigma = float(garden(128, depths_of(128, dimension)).std()) / snr
    random = np.random.default_rng(side)
    with path.open("wb") as file:
        file.write(f"ObjectType = Image\nNDims = {dimension}\nDimSize ={f' {side}' * dimension}\n".encode())
        file.write(b"BinaryData = True\nElementType = MET_FLOAT\nElementDataFile = LOCAL\n")
        for depth in depths_of(side, dimension):
            noise = random.standard_normal((side, side), np.float32)
            file.write((garden(side, np.array([depth])) + np.float32(sigma) * noise).tobytes())
    return sigma


def read(path: Path) -> Array:
    return np.asarray(sitk.GetArrayFromImage(sitk.ReadImage(str(path))))


def write(path: Path, pixels: Array) -> Path:
    sitk.WriteImage(sitk.GetImageFromArray(pixels), str(path))
    return path


def connected(labels: Array) -> Array:
    """Numbers the face-connected pieces from 0, so that every method is scored alike."""
    return np.asarray(label(labels.astype(np.int64) + 1, connectivity=1) - 1)


def fitted(image: Array, regions: Array) -> Array:
    return np.asarray((np.bincount(regions.ravel(), image.ravel()) / np.bincount(regions.ravel()))[regions])


def mdl(image: Array, regions: Array) -> float:
    sizes, n = np.bincount(regions.ravel()), image.size
    faces = sum(np.count_nonzero(np.diff(regions, axis=axis)) for axis in range(regions.ndim))
    fit = n / 2 * np.log(np.mean((image - fitted(image, regions)) ** 2))
    return float(len(sizes) * np.log(n) + faces * np.log(3) + np.log(sizes).sum() / 2 + fit)
