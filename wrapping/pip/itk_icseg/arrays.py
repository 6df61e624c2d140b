"""Between arrays and the engine's boxes and readers. An array's axes here are [z,] y, x and channel."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine

Number = TypeVar("Number", int, float)


def three(values: Iterable[Number], fill: Number) -> list[Number]:
    given = list(values)
    return given + [fill] * (3 - len(given))


def slices_of(box: _engine.Box, dimension: int) -> tuple[slice, ...]:
    return tuple(slice(box.begin[axis], box.end[axis]) for axis in reversed(range(dimension)))


def shape_of(box: _engine.Box, dimension: int) -> tuple[int, ...]:
    return tuple(each.stop - each.start for each in slices_of(box, dimension))


def unmasked(array: NDArray[Any], *, is_image: bool) -> NDArray[Any]:
    """A masked array's hidden pixels become NaN in an image, which leaves them outside, and else 0."""
    if not isinstance(array, np.ma.MaskedArray):
        return array
    if is_image and np.any(array.mask):
        return np.asarray(np.ma.filled(array.astype(np.result_type(array.dtype, np.float32)), np.nan))
    return np.asarray(array.filled(0))


def _native(array: NDArray[Any]) -> NDArray[Any]:
    dtype = array.dtype.newbyteorder("=")
    if dtype.kind == "b":
        dtype = np.dtype(np.uint8)
    elif dtype.kind == "f":
        dtype = np.dtype(np.float32 if dtype.itemsize <= 4 else np.float64)
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


@dataclass(frozen=True)
class Sources:
    """The arrays of one run. They need only give a NumPy array when they are sliced."""

    grid: _engine.Grid
    dimension: int
    images: list[Any]
    mask: Any
    labels: Any

    def readers(self, footprint: _engine.Box | None = None) -> _engine.Readers:
        images = [partial(self._read, image, footprint, True) for image in self.images]
        mask, labels = (
            None if array is None else partial(self._read, array, footprint, False)
            for array in (self.mask, self.labels)
        )
        return _engine.Readers(self.grid, images, mask, labels, footprint)

    def _read(
        self, array: Any, footprint: _engine.Box | None, is_image: bool, box: _engine.Box
    ) -> tuple[NDArray[Any], _engine.Box]:
        is_plain = isinstance(array, np.ndarray) and not np.ma.isMaskedArray(array)
        if is_plain and footprint is None and array.flags.c_contiguous and _native(array[:0]).dtype == array.dtype:
            box = self.grid.whole
        return _native(unmasked(np.asanyarray(array[slices_of(box, self.dimension)]), is_image=is_image)), box
