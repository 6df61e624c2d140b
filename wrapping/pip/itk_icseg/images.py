"""Between itk's images and regions and the engine's arrays and boxes."""

from collections.abc import Iterable
from typing import Any, TypeVar

import itk
import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine

Number = TypeVar("Number", int, float)

_NATIVE_DTYPES = {np.dtype(name) for name in ("uint8", "int16", "uint16", "int32", "float32", "float64")}


def _three(values: Iterable[Number], fill: Number) -> list[Number]:
    given = list(values)
    return given + [fill] * (3 - len(given))


def viewable(value: Any) -> Any:
    """A NumPy array that itk can view as it is, copied only if need be. Anything else passes through.

    itk would view a Fortran-ordered array transposed, and so give labels of another shape.
    """
    if not isinstance(value, np.ndarray):
        return value
    dtype = value.dtype.newbyteorder("=")
    if dtype.kind not in "biuf" or value.ndim not in (2, 3):
        raise TypeError(f"Expected a real array of 2 or 3 dimensions, not {dtype} of shape {value.shape}.")
    if dtype not in _NATIVE_DTYPES:
        dtype = np.dtype(np.uint8 if dtype.kind == "b" else np.float64)
    return np.require(value, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def as_image(value: Any) -> Any:
    """An image, given one, an array or a filter."""
    return itk.image_view_from_array(viewable(value)) if isinstance(value, np.ndarray) else itk.output(value)


def geometry_of(image: Any) -> _engine.Geometry:
    dimension = image.GetImageDimension()
    region = image.GetLargestPossibleRegion()
    direction = np.eye(3)
    direction[:dimension, :dimension] = itk.array_from_matrix(image.GetDirection())
    return _engine.Geometry(
        dimension,
        _three(region.GetSize(), 1),
        _three(region.GetIndex(), 0),
        _three(image.GetSpacing(), 1.0),
        _three(image.GetOrigin(), 0.0),
        direction.T.tolist(),
    )


def request(image: Any, box: _engine.Box) -> None:
    start = list(image.GetLargestPossibleRegion().GetIndex())
    region = itk.ImageRegion[len(start)]()
    region.SetIndex([first + box.begin[axis] for axis, first in enumerate(start)])
    region.SetSize([box.end[axis] - box.begin[axis] for axis in range(len(start))])
    image.SetRequestedRegion(region)


def buffer_of(image: Any) -> tuple[NDArray[Any], _engine.Box]:
    """A view of the pixels that an image holds, and where they lie."""
    region, whole = image.GetBufferedRegion(), image.GetLargestPossibleRegion()
    begin = np.subtract(list(region.GetIndex()), list(whole.GetIndex()))
    box = _engine.Box(_three(begin.tolist(), 0), _three((begin + list(region.GetSize())).tolist(), 1))
    # Viewing an image updates it, which marks a running filter as changed. A graft has no source to disturb, and it
    # keeps the pixels alive if another consumer releases the image's data.
    graft = type(image).New()
    graft.Graft(image)
    graft.SetRegions(region)
    return itk.PyBuffer[type(image)].GetArrayViewFromImage(graft, update=False), box


def pull(image: Any, box: _engine.Box) -> tuple[NDArray[Any], _engine.Box]:
    """Has the pipeline upstream of an image produce at least the box."""
    request(image, box)
    image.PropagateRequestedRegion()
    image.UpdateOutputData()
    return buffer_of(image)


def time_of(image: Any) -> int:
    """An image with a source changes its own time with every piece, so only its pipeline's time counts."""
    return int(image.GetPipelineMTime() if image.GetSource() else image.GetMTime())
