"""Between itk's images and regions and the engine's arrays and boxes."""

from typing import Any

import itk
import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine
from itk_icseg.arrays import three, unmasked

_NATIVE_DTYPES = {np.dtype(name) for name in ("uint8", "int16", "uint16", "int32", "float32", "float64")}
_PIXELS = {"uint16": itk.US, "uint32": itk.UI, "float32": itk.F, "float64": itk.D}


def viewable(value: Any, *, is_image: bool) -> Any:
    """A NumPy array that itk can view as it is, copied only if need be. Anything else passes through.

    itk would view a Fortran-ordered array transposed, and so give labels of another shape.
    """
    if not isinstance(value, np.ndarray):
        return value
    value = unmasked(value, is_image=is_image)
    dtype = value.dtype.newbyteorder("=")
    if dtype.kind not in "biuf" or value.ndim not in (2, 3):
        raise TypeError(f"Expected a real array of 2 or 3 dimensions, not {dtype} of shape {value.shape}.")
    if dtype not in _NATIVE_DTYPES:
        dtype = np.dtype(np.uint8 if dtype.kind == "b" else np.float64)
    return np.require(value, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def as_image(value: Any, *, is_image: bool) -> Any:
    """An image, given one, an array or a filter."""
    if isinstance(value, np.ndarray):
        return itk.image_view_from_array(viewable(value, is_image=is_image))
    return itk.output(value)


def image_like(model: Any, array: NDArray[Any]) -> Any:
    """An image on the model's grid. An axis more than the model has holds the components of a VectorImage."""
    dimension = model.GetImageDimension()
    if array.ndim > dimension:
        image = itk.VectorImage[itk.D if array.dtype == np.float64 else itk.F, dimension].New()
        image.SetNumberOfComponentsPerPixel(array.shape[-1])
    else:
        image = itk.Image[_PIXELS[array.dtype.name], dimension].New()
    image.SetRegions(model.GetLargestPossibleRegion())
    image.SetSpacing(model.GetSpacing())
    image.SetOrigin(model.GetOrigin())
    image.SetDirection(model.GetDirection())
    image.Allocate()
    buffer_of(image)[0].reshape(array.shape)[...] = array
    return image


def geometry_of(image: Any) -> _engine.Geometry:
    dimension = image.GetImageDimension()
    region = image.GetLargestPossibleRegion()
    direction = np.eye(3)
    direction[:dimension, :dimension] = itk.array_from_matrix(image.GetDirection())
    return _engine.Geometry(
        dimension,
        _engine.Grid(three(region.GetSize(), 1), three(image.GetSpacing(), 1.0)),
        three(region.GetIndex(), 0),
        three(image.GetOrigin(), 0.0),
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
    box = _engine.Box(three(begin.tolist(), 0), three((begin + list(region.GetSize())).tolist(), 1))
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


def request_whole_again(image: Any) -> None:
    """Streaming leaves one slab as the requested region upstream, and ITK's calculators look at no more than that."""
    while hasattr(image, "GetBufferedRegion"):
        if image.GetBufferedRegion() == image.GetLargestPossibleRegion():
            image.SetRequestedRegionToLargestPossibleRegion()
        # Python can reach only a filter's first input, and only through its own class.
        source = image.GetSource()
        try:
            image = itk.down_cast(source).GetInput() if source and source.GetNumberOfIndexedInputs() else None
        except (AttributeError, RuntimeError):
            return


def time_of(image: Any) -> int:
    """A source modifies its output with every piece, and then stamps it as updated. A later change is an edit."""
    is_as_generated = image.GetSource() and image.GetMTime() < image.GetUpdateMTime()
    return int(max(image.GetPipelineMTime(), 0 if is_as_generated else image.GetMTime()))
