"""Where napari's layers lie, and what their axes mean."""

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_PLACING = ("scale", "translate", "rotate", "shear", "units", "axis_labels")

# napari cannot slice a turned volume, so that is shown along its own axes, and its metadata keep the affine to LPS.
TO_PATIENT = "to_patient"


def placing_of(layer: Any) -> dict[str, Any]:
    """The keywords that put a new layer where this one is."""
    known = {name: getattr(layer, name) for name in _PLACING if hasattr(layer, name)}
    metadata = {key: value for key, value in layer.metadata.items() if key == TO_PATIENT}
    return known | {"affine": layer.affine.affine_matrix, "metadata": metadata}


def choices_in(viewer: Any, *kinds: Any) -> Callable[[object], list[tuple[str, Any]]]:
    return lambda _: [(layer.name, layer) for layer in viewer.layers if isinstance(layer, kinds)]


def finest_of(layer: Any) -> Any:
    return layer.data[0] if layer.multiscale else layer.data


def shape_of(layer: Any) -> tuple[int, ...]:
    return tuple(finest_of(layer).shape[: layer.ndim])


def fingerprint_of(data: Any) -> int:
    """Changes when the pixels do. napari fires no event for an edit in place."""
    return zlib.crc32(np.ascontiguousarray(data).data) if isinstance(data, np.ndarray) else id(data)


def is_calibrated(layer: Any) -> bool:
    return all(unit.is_compatible_with("mm") for unit in layer.units)


def millimetres_of(layer: Any) -> NDArray[np.float64]:
    """In each axis's unit, or all 1 if it has none."""
    for label, unit in zip(layer.axis_labels, layer.units, strict=True):
        if unit.is_compatible_with("s") or str(label).lower() in ("t", "time"):
            raise ValueError(f"The axis {label} of {layer.name} is time, and not depth. Take one time point first.")
    if is_calibrated(layer):
        return np.array([(1.0 * unit).m_as("mm") for unit in layer.units])
    if any(unit.is_compatible_with("mm") for unit in layer.units):
        raise ValueError(f"Only some axes of {layer.name} have a unit of length.")
    return np.ones(layer.ndim)


def place_of(layer: Any, index: Any) -> NDArray[np.float64]:
    """Where a pixel lies in the world, in millimetres if the layer has a unit."""
    to_patient = layer.metadata.get(TO_PATIENT, np.eye(layer.ndim + 1))
    return np.asarray(to_patient[:-1] @ [*layer.data_to_world(index) * millimetres_of(layer), 1])


def steps_of(layer: Any) -> NDArray[np.float64]:
    """A row for each axis: the way from one pixel to the next."""
    steps = np.array([place_of(layer, index) for index in np.eye(layer.ndim)]) - place_of(layer, np.zeros(layer.ndim))
    return np.asarray(steps)


def spacing_of(layer: Any) -> NDArray[np.float64]:
    return np.asarray(np.linalg.norm(steps_of(layer), axis=1))


def corners_of(layer: Any) -> NDArray[np.float64]:
    """The first pixel, and the far end of each axis."""
    return np.array([place_of(layer, index) for index in (np.zeros(layer.ndim), *np.diag(shape_of(layer)))])


def verify_alike(other: Any, image: Any) -> None:
    tolerance = 1e-3 * spacing_of(image).min()
    if shape_of(other) != shape_of(image) or not np.allclose(corners_of(other), corners_of(image), 0, tolerance):
        raise ValueError(f"The layer {other.name} has another size, scale, unit or position than {image.name}.")


def pixels_under(marks: Any, points: Any, image: Any) -> NDArray[np.int64]:
    """The image's indices at some points of a Points or Shapes layer, a row for each."""
    if marks.ndim != image.ndim:
        raise ValueError(f"The layer {marks.name} has another number of axes than {image.name}.")
    to_image = millimetres_of(marks) / millimetres_of(image) if is_calibrated(marks) else 1.0
    indices = [image.world_to_data(np.multiply(marks.data_to_world(point), to_image)) for point in points]
    return np.asarray(np.rint(np.reshape(indices, (-1, image.ndim))), np.int64)
