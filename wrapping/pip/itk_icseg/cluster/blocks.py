"""How lazy arrays are cut up and read."""

import math
from collections.abc import Sequence
from typing import Any

import dask
import dask.array as da
import numpy as np

# Smaller tasks would spend their time in the scheduler.
_PIXELS_TO_READ = 2**21
_PIXELS_TO_PAINT = 2**24

_THINNEST_PIECE = 32
_LARGEST_PIECE_BYTES = 2**28


def _multiples(chunks: Sequence[int], shape: Sequence[int], pixels: int) -> list[int]:
    """How many chunks along each axis make a compact block of at least so many pixels."""
    counts = [1] * len(shape)
    while True:
        sides = [min(count * chunk, size) for count, chunk, size in zip(counts, chunks, shape, strict=True)]
        growing = [axis for axis, side in enumerate(sides) if side < shape[axis]]
        if math.prod(sides) >= pixels or not growing:
            return counts
        counts[min(growing, key=sides.__getitem__)] *= 2


def aligned_chunks(array: Any) -> tuple[int, ...]:
    """Blocks of a Zarr array that hold whole chunks and shards."""
    unit = getattr(array, "shards", None) or array.chunks
    spatial = _multiples(unit[-3:], array.shape[-3:], _PIXELS_TO_READ)
    return tuple(map(int, np.multiply(unit, [1] * (len(unit) - len(spatial)) + spatial)))


def from_zarr(array: Any) -> Any:
    return da.from_array(array, aligned_chunks(array), name=False, asarray=False, fancy=False)


def paint_chunks(chunks: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    """Larger chunks, each made of whole ones."""
    counts = _multiples([max(each) for each in chunks], [sum(each) for each in chunks], _PIXELS_TO_PAINT)
    return tuple(
        tuple(total for start in range(0, len(sizes), count) if (total := sum(sizes[start : start + count])))
        for sizes, count in zip(chunks, counts, strict=True)
    )


def slices_per_piece(array: Any, axis: int, pixels_per_slice: int) -> int:
    """Whole chunks if memory allows, since a chunk that is cut must be read twice."""
    depth = max(array.chunks[axis])
    affordable = _LARGEST_PIECE_BYTES // (pixels_per_slice * array.shape[-1] * array.dtype.itemsize)
    return int(max(min(depth * math.ceil(_THINNEST_PIECE / depth), affordable), 1))


class Parcel:
    """Carries an array to the workers without its pixels, and lets a task compute one slab of it at a time.

    A task that depended on its chunks instead would hold all of a column in memory at once.
    """

    def __init__(self, array: Any, needs_cluster: bool) -> None:
        self.array, self._needs_cluster = array, needs_cluster

    def __getitem__(self, slices: tuple[slice, ...]) -> Any:
        if not self._needs_cluster:
            return self.array[slices].compute(scheduler=dask.local.get_sync, callbacks=[])
        import distributed

        with distributed.worker_client() as client:
            return client.compute(self.array[slices]).result()
