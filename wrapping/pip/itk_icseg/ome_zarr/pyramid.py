"""Writes labels as a multiscale group, with a level for each of the image's."""

import itertools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray

from itk_icseg.cluster.blocks import aligned_chunks
from itk_icseg.cluster.scheduling import Batch
from itk_icseg.ome_zarr.image import Image, Level, attributes_for

Progress = Callable[[float], None]
Slices = tuple[slice, ...]


def _store(poll: Progress, labels: NDArray[Any], target: Any, leading: tuple[int, ...], place: Slices) -> None:
    target[leading + place] = labels


def _subsample(
    poll: Progress, finer: Any, target: Any, leading: tuple[int, ...], place: Slices, picks: list[NDArray[Any]]
) -> None:
    block = finer[leading + tuple(slice(int(each[0]), int(each[-1]) + 1) for each in picks)]
    target[leading + place] = block[np.ix_(*(each - each[0] for each in picks))]


def _nearest(coarse: Level, finer: Level, axis: int) -> NDArray[np.int64]:
    """Along an axis counted from the end, the finer pixel under each coarse one. Smoothing would invent labels."""
    centres = coarse.translation[axis] + coarse.scale[axis] * np.arange(coarse.array.shape[axis])
    picks = np.floor((centres - finer.translation[axis]) / finer.scale[axis] + 0.5 - 1e-6)
    return np.asarray(np.clip(picks, 0, finer.array.shape[axis] - 1), np.int64)


class Pyramid:
    def __init__(self, image: Image, folder: Path, name: str) -> None:
        self._image = image
        datasets = [
            {"path": str(number), "coordinateTransformations": dataset["coordinateTransformations"]}
            for number, dataset in enumerate(image.multiscale["datasets"])
        ]
        kept: dict[str, Any] = {
            key: image.multiscale[key] for key in ("axes", "coordinateTransformations") if key in image.multiscale
        }
        version: dict[str, Any] = {"version": "0.4"} if image.zarr_format == 2 else {}
        metadata: dict[str, Any] = {
            "multiscales": [{**version, "name": name, **kept, "datasets": datasets}],
            "image-label": {**version, "source": {"image": "../../"}},
        }
        attributes = attributes_for(metadata, image.zarr_format)
        group = zarr.create_group(folder, zarr_format=3 if image.zarr_format == 3 else 2, attributes=attributes)
        self._arrays = [self._create(group, str(number), level.array) for number, level in enumerate(image.levels)]

    def _create(self, group: Any, path: str, model: Any) -> Any:
        """Time points are written one by one, so no chunk spans two."""
        leading = self._image.types[: -self._image.dimension]
        shape = [size if kind == "time" else 1 for size, kind in zip(model.shape, leading, strict=False)]
        shape += model.shape[len(leading) :]
        options: dict[str, Any] = {"chunks": (1,) * len(leading) + model.chunks[len(leading) :]}
        if self._image.zarr_format == 3:
            options["dimension_names"] = [axis["name"] for axis in self._image.multiscale["axes"]]
            options["shards"] = model.shards and (1,) * len(leading) + model.shards[len(leading) :]
        else:
            options["chunk_key_encoding"] = {"name": "v2", "separator": "/"}
        return group.create_array(path, shape=tuple(shape), dtype=np.uint32, fill_value=0, **options)

    def _places(self, array: Any) -> Iterator[Slices]:
        """Blocks of whole chunks and shards, so that no two tasks write one file."""
        spatial = slice(-self._image.dimension, None)
        sides = zip(array.shape[spatial], aligned_chunks(array)[spatial], strict=True)
        return itertools.product(
            *([slice(at, min(at + side, size)) for at in range(0, size, side)] for size, side in sides)
        )

    def write(self, time: int, labels: Any, advance: Progress) -> None:
        image, first, batch = self._image, self._arrays[0], Batch()
        leading = tuple(time if kind == "time" else 0 for kind in image.types[: -image.dimension])
        blocks = labels.rechunk(aligned_chunks(first)[-image.dimension :], method="tasks").to_delayed().flat
        tasks = [
            batch.task(_store, block, first, leading, place)
            for block, place in zip(blocks, self._places(first), strict=True)
        ]
        batch.run(tasks, advance)

        for (finer, coarse), arrays in zip(
            itertools.pairwise(image.levels), itertools.pairwise(self._arrays), strict=True
        ):
            picks = [_nearest(coarse, finer, axis) for axis in range(-image.dimension, 0)]
            tasks = [
                batch.task(
                    _subsample, *arrays, leading, place, [each[part] for each, part in zip(picks, place, strict=True)]
                )
                for place in self._places(arrays[1])
            ]
            batch.run(tasks, lambda _: advance(1))
