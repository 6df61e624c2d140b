"""Reads an OME-Zarr image of version 0.4 or 0.5."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray

from itk_icseg.cluster.blocks import from_zarr

_VERSIONS = {2: "0.4", 3: "0.5"}
_AXIS_TYPES = {"t": "time", "c": "channel", "z": "space", "y": "space", "x": "space"}
_MILLIMETRES = {
    "angstrom": 1e-7,
    "nanometer": 1e-6,
    "micrometer": 1e-3,
    "millimeter": 1.0,
    "centimeter": 10.0,
    "meter": 1e3,
}


def metadata_of(group: Any) -> dict[str, Any]:
    attributes = dict(group.attrs)
    return dict(attributes.get("ome", {})) if group.metadata.zarr_format == 3 else attributes


def attributes_for(metadata: dict[str, Any], zarr_format: int) -> dict[str, Any]:
    return {"ome": {**metadata, "version": _VERSIONS[3]}} if zarr_format == 3 else metadata


@dataclass(frozen=True)
class Level:
    array: Any
    scale: NDArray[np.float64]
    translation: NDArray[np.float64]


class Image:
    """Its levels run from the finest to the coarsest."""

    def __init__(self, name: str) -> None:
        if "://" in name:
            raise ValueError(f"{name}: only a folder can be used, not a URL.")
        # The workers may have another working directory.
        self.name, self.path = name, Path(os.path.abspath(name))
        if not self.path.is_dir():
            raise ValueError(f"{name}: there is no such folder.")
        try:
            self.group = zarr.open_group(self.path, mode="r", use_consolidated=False)
        except (OSError, ValueError) as error:
            raise ValueError(f"{name} is not an OME-Zarr image, which is a Zarr group: {error}") from None
        self.zarr_format: int = self.group.metadata.zarr_format
        try:
            self._read(metadata_of(self.group))
        except (AttributeError, IndexError, KeyError, TypeError) as error:
            raise ValueError(f"{name}: its multiscales are damaged or lack {error}.") from None

    def _read(self, metadata: dict[str, Any]) -> None:
        if "multiscales" not in metadata:
            raise ValueError(f"{self.name} has no multiscales. For a plate or a series, name one image inside it.")
        self.multiscale: dict[str, Any] = metadata["multiscales"][0]
        version = metadata.get("version") or self.multiscale.get("version") or _VERSIONS[self.zarr_format]
        if version != _VERSIONS[self.zarr_format]:
            raise ValueError(f"{self.name} is OME-Zarr {version}, and only 0.4 and 0.5 are supported.")

        self.types = [axis.get("type") or _AXIS_TYPES.get(axis["name"]) for axis in self.multiscale["axes"]]
        self.dimension = self.types.count("space")
        leading = self.types[: -self.dimension]
        if self.dimension not in (2, 3) or leading not in ([], ["time"], ["channel"], ["time", "channel"]):
            raise ValueError(
                f"{self.name} has axes of the types {self.types}, not [time,] [channel,] and 2 or 3 of space."
            )
        spatial = self.multiscale["axes"][-self.dimension :]
        self.levels = [self._level(dataset) for dataset in self.multiscale["datasets"]]
        self.finest = self.levels[0]
        # A single slice need not have a unit.
        sizes = self.finest.array.shape[-self.dimension :]
        units = {axis.get("unit") for axis, size in zip(spatial, sizes, strict=True) if size > 1} or {None}
        if len(units) > 1:
            raise ValueError(f"{self.name}: axes of space with different units are not supported. Give them one unit.")
        self.millimetres = _MILLIMETRES.get(units.pop())
        # The usual order is z, y, x, but the names decide.
        names = [axis["name"].lower() for axis in spatial]
        usual = sorted(names, reverse=True) if set(names) <= set("xyz") else names
        self.order = [names.index(name) for name in usual]

    def _level(self, dataset: dict[str, Any]) -> Level:
        scale, translation = np.ones(len(self.types)), np.zeros(len(self.types))
        for step in (*dataset["coordinateTransformations"], *self.multiscale.get("coordinateTransformations", ())):
            if step["type"] not in ("identity", "scale", "translation") or "path" in step:
                raise ValueError(f"{self.name}: the transformation {step} is not supported.")
            scale, translation = scale * step.get("scale", 1), translation * step.get("scale", 1)
            translation += step.get("translation", 0)
        array = self.group[dataset["path"]]
        if array.ndim != len(self.types):
            raise ValueError(f"{self.name}: {dataset['path']} has {array.ndim} axes, and not {len(self.types)}.")
        return Level(array, scale[-self.dimension :], translation[-self.dimension :])

    def in_usual_order(self, values: Any) -> NDArray[Any]:
        return np.asarray(np.asarray(values)[self.order])

    def size_along(self, axis_type: str) -> int:
        return int(self.finest.array.shape[self.types.index(axis_type)]) if axis_type in self.types else 1

    def volume(self, time: int) -> Any:
        """One time point, lazily, with its channels first. An image without time serves for all."""
        array = from_zarr(self.finest.array)
        array = array[time if self.size_along("time") > 1 else 0] if "time" in self.types else array
        array = array if "channel" in self.types else array[None]
        return array.transpose(0, *(1 + axis for axis in self.order))

    def companion(self, name: str) -> "Image":
        """A mask, seeds or a channel: the name of labels in this image, or another image on its grid."""
        inside = self.path / "labels" / name
        other = Image(str(inside) if inside.is_dir() else name)
        if other.order != self.order:
            raise ValueError(f"{name} has its axes in another order than the image.")
        mine, theirs = self.finest, other.finest
        size = mine.array.shape[-self.dimension :]
        if (
            theirs.array.shape[-other.dimension :] != size
            or np.any(abs(theirs.translation - mine.translation) > 1e-3 * mine.scale)
            or not np.allclose(theirs.scale, mine.scale, rtol=1e-5, atol=0)
            or other.size_along("time") not in (1, self.size_along("time"))
        ):
            raise ValueError(f"{name} has another size, scale, translation or number of time points than the image.")
        return other
