"""The kinds of image that the plain functions take and give back. No library is loaded until its image is met."""

import copy
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from itk_icseg import _engine
from itk_icseg.arrays import three

UNSAID: Any = object()
MILLIMETRES_IN = {"mm": 1.0, "um": 1e-3, "nm": 1e-6, "m": 1e3}


def _is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def is_lazy(array: object) -> bool:
    return _is_instance(array, "dask.array", "Array")


class Picture:
    """A NumPy, Dask or Zarr array, and the base of the other kinds.

    `array` has the axes of the user's own view of it. Geometry is in ITK's order and conventions.
    """

    is_placed = False  # Whether it has a geometry of its own.
    has_coordinates = False  # Whether it has lengths, though no unit.
    is_x_first = False
    unit: str | None = None  # That of the engine's lengths.
    _per_own_unit = 1.0  # So many of those are one of `spacing` and `origin`.
    start: Sequence[int] = (0, 0, 0)  # The index of its first pixel.

    def __init__(self, given: Any, name: str, channel_axis: Any) -> None:
        self.given, self.name = given, name
        array, self.channel_axis = self._open(channel_axis)
        if array.dtype.kind not in "biuf":
            raise ValueError(f"The {name} must hold real numbers, not {array.dtype}.")
        self.array = self._with_channels_last(array)
        self.dimension = self.array.ndim - 1
        self.spacing, self.origin = np.ones(self.dimension), np.zeros(self.dimension)
        self.direction: NDArray[np.float64] = np.eye(self.dimension)
        self._place()

    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        if _is_instance(self.given, "zarr", "Array"):
            from itk_icseg.cluster.blocks import from_zarr

            return from_zarr(self.given), channel_axis
        return self.given if is_lazy(self.given) else np.asanyarray(self.given), channel_axis

    def _place(self) -> None:
        """An array lies at the origin, with a spacing of 1."""

    def _with_channels_last(self, array: Any) -> Any:
        if np.isnan(array.shape).any():
            raise ValueError(f"The {self.name} has chunks of unknown size. Call its compute_chunk_sizes() first.")
        if self.channel_axis is UNSAID and array.ndim > 2 and array.shape[-1] in (3, 4) and not self.is_x_first:
            raise ValueError(
                f"The last axis of the {self.name}, of shape {array.shape}, may hold colours. If it does, pass "
                "channel_axis=-1. If this is a narrow volume, pass channel_axis=None."
            )
        if self.channel_axis is UNSAID or self.channel_axis is None:
            self.channel_axis, moved = None, array[..., None]
        elif isinstance(self.channel_axis, int | np.integer) and -array.ndim <= self.channel_axis < array.ndim:
            moved = np.moveaxis(array, self.channel_axis, -1)
        else:
            raise ValueError(f"channel_axis={self.channel_axis!r} is not one of the {array.ndim} axes of the image.")
        if moved.ndim - 1 not in (2, 3):
            raise ValueError(
                f"The {self.name} has the shape {array.shape}. It must have 2 or 3 axes, beside a channel_axis."
            )
        return moved

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.array.shape[:-1])

    def as_given(self, array: Any) -> Any:
        """From the order of `array` to the user's, for a kind in which they may differ."""
        return array

    def reorder(self, array: Any) -> Any:
        """Turns the user's order of spatial axes into the engine's, or back."""
        spatial = range(self.dimension)
        return array.transpose(*reversed(spatial), *range(self.dimension, array.ndim)) if self.is_x_first else array

    def scaled(self, spacing: Sequence[float] | None, unit: str | None) -> "Picture":
        """With the keywords of those names. An image keeps its millimetres, and only the engine sees the unit."""
        if unit is not None and unit not in MILLIMETRES_IN:
            raise ValueError(f"unit={unit!r}: The choices are {', '.join(map(repr, MILLIMETRES_IN))}.")
        other = copy.copy(self)
        if unit is not None and (self.unit or spacing is not None or self.has_coordinates):
            other.unit, other._per_own_unit = unit, 1 / MILLIMETRES_IN[unit] if self.unit else 1.0
        if spacing is not None:
            other._respace(spacing)
        return other

    def _respace(self, spacing: Sequence[float]) -> None:
        try:
            steps = np.asarray(spacing, float)
        except (TypeError, ValueError):
            steps = np.empty(0)
        if steps.shape != (self.dimension,) or not np.all(np.isfinite(steps) & (steps > 0)):
            raise ValueError(f"spacing={spacing!r} must be {self.dimension} positive numbers, one for each axis.")
        self.spacing = self.in_itk_order(steps) / self._per_own_unit

    def in_itk_order(self, values: Any) -> Any:
        return values if self.is_x_first else values[::-1]

    def geometry(self) -> _engine.Geometry:
        axes = np.eye(3)
        axes[: self.dimension, : self.dimension] = self.direction.T
        size = self.shape if self.is_x_first else self.shape[::-1]
        spacing, origin = ((each * self._per_own_unit).tolist() for each in (self.spacing, self.origin))
        grid = _engine.Grid(three(size, 1), three(spacing, 1.0))
        geometry = _engine.Geometry(self.dimension, grid, [0, 0, 0], three(origin, 0.0), axes.tolist())
        geometry.millimetres_per_unit = MILLIMETRES_IN[self.unit] if self.unit else 0.0
        return geometry

    def pixels_on(self, image: "Picture") -> Any:
        """Its pixels in the engine's order. Without a geometry, it is taken to lie where the image does."""
        if self.is_placed and image.is_placed and self.dimension == image.dimension:
            image.geometry().verify_same_grid(self.geometry(), f"The {self.name}")
            return self.reorder(self.array)
        array, theirs = self.as_given(self.array), image.as_given(image.array)
        if array.shape[:-1] != theirs.shape[:-1]:
            raise ValueError(f"The {self.name} has the shape {array.shape[:-1]}, and the image {theirs.shape[:-1]}.")
        return image.reorder(image.from_given(array))

    def from_given(self, array: Any) -> Any:
        """The inverse of as_given()."""
        return array

    def dress(self, array: Any) -> Any:
        """An image of this kind and geometry. The array is in the engine's order, and may end with components."""
        return self.reorder(array)


class _XarrayPicture(Picture):
    has_coordinates = True

    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        dims = self.given.dims
        chosen = (
            dims[channel_axis]
            if isinstance(channel_axis, int) and -len(dims) <= channel_axis < len(dims)
            else channel_axis
        )
        for name in dims if channel_axis is not None else ():
            is_no_space = str(name).lower() in ("c", "channel", "channels", "band", "t", "time")
            if is_no_space and name != chosen and self.given.sizes[name] > 1:
                raise ValueError(
                    f"The {self.name} has a dimension {name!r}. Select from it, or pass channel_axis={name!r}. "
                    "If it is spatial, pass channel_axis=None."
                )
        named = isinstance(channel_axis, str) and channel_axis in self.given.dims
        self._order = dims
        spatial = [name for name in dims if name != chosen]
        if set(spatial) in ({"x", "y"}, {"x", "y", "z"}) and spatial != sorted(spatial, reverse=True):
            # A dimension is its name, whatever its place.
            self.given = self.given.transpose(*sorted(spatial, reverse=True), ...)
            return self.given.data, -1 if chosen in dims else channel_axis
        return self.given.data, dims.index(channel_axis) if named else channel_axis

    def in_itk_order(self, values: Any) -> Any:
        order = [name for name in self._order if name in self.dims]
        if len(values) != len(order):
            return values
        moved = [values[order.index(name)] for name in reversed(self.dims)]
        return np.array(moved) if isinstance(values, np.ndarray) else moved

    def as_given(self, array: Any) -> Any:
        return array.transpose(*(self.dims.index(name) for name in self._order if name in self.dims), self.dimension)

    def from_given(self, array: Any) -> Any:
        order = [name for name in self._order if name in self.dims]
        return array.transpose(*map(order.index, self.dims), self.dimension)

    def _place(self) -> None:
        self.dims = list(self.given.dims)
        if self.channel_axis is not None:
            del self.dims[self.channel_axis]
        for axis, name in enumerate(reversed(self.dims)):
            places = np.asarray(self.given.coords.get(name)) if name in self.given.coords else np.empty(0)
            if places.dtype.kind not in "iuf" or len(places) < 2:
                self.origin[axis] = places[0] if places.dtype.kind in "iuf" and len(places) else 0
                continue
            places = places.astype(float)
            step = (places[-1] - places[0]) / (len(places) - 1)
            is_even = step != 0 and np.allclose(np.diff(places), step, rtol=0.01, atol=0)
            self.spacing[axis] = abs(step) if is_even else np.nan
            self.origin[axis], self.direction[axis, axis] = places[0], np.copysign(1, step)

    def geometry(self) -> _engine.Geometry:
        if np.isnan(self.spacing).any():
            raise ValueError(f"The coordinates of the {self.name} are not evenly spaced. Resample it, or pass spacing.")
        return super().geometry()

    def pixels_on(self, image: Picture) -> Any:
        if not isinstance(image, _XarrayPicture) or set(self.dims) != set(image.dims):
            return super().pixels_on(image)
        for name in set(self.dims) & set(self.given.indexes) & set(image.given.indexes):
            if not self.given.indexes[name].equals(image.given.indexes[name]):
                raise ValueError(f"The {self.name} has other coordinates than the image along {name!r}.")
        aligned = image.as_given(self.array.transpose(*map(self.dims.index, image.dims), self.dimension))
        return Picture(aligned, self.name, -1).pixels_on(image)

    def dress(self, array: Any) -> Any:
        coords = {name: value for name, value in self.given.coords.items() if set(value.dims) <= set(self.dims)}
        attrs = {key: value for key, value in self.given.attrs.items() if key == "direction"}  # As itk keeps it.
        dressed = sys.modules["xarray"].DataArray(array, coords, [*self.dims, "component"][: array.ndim], attrs=attrs)
        return dressed.transpose(*(name for name in self._order if name in self.dims), ...)


class _ToolkitPicture(Picture):
    """The images of ITK, SimpleITK and VTK say themselves whether they have components, and count their axes from x."""

    is_placed = True
    unit = "mm"

    def _with_components(self, array: NDArray[Any], dimension: int, channel_axis: Any) -> tuple[Any, Any]:
        if array.ndim > dimension:
            return array, -1 if channel_axis is UNSAID else channel_axis
        return array, None if channel_axis is UNSAID else channel_axis

    def _take_geometry(self, origin: Sequence[float], direction: NDArray[Any]) -> None:
        if len(origin) != self.dimension:
            raise ValueError(f"channel_axis must name the components of the {self.name}, not one of its axes.")
        self.spacing, self.origin = np.array(self.given.GetSpacing()), np.array(origin)
        self.direction = direction.reshape(self.dimension, self.dimension)

    def in_itk_order(self, values: Any) -> Any:
        return values


class _SimpleItkPicture(_ToolkitPicture):
    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        # A copy, since a view would not keep its pixels alive when the image is written to.
        array = sys.modules["SimpleITK"].GetArrayFromImage(self.given)
        return self._with_components(array, self.given.GetDimension(), channel_axis)

    def _place(self) -> None:
        self._take_geometry(self.given.GetOrigin(), np.array(self.given.GetDirection()))

    def dress(self, array: Any) -> Any:
        image = sys.modules["SimpleITK"].GetImageFromArray(array, isVector=array.ndim > self.dimension)
        image.CopyInformation(self.given)
        image.SetSpacing(self.spacing.tolist())
        return image


class _ItkPicture(_ToolkitPicture):
    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        from itk_icseg import images

        self.given.UpdateOutputInformation()
        array, _ = images.pull(self.given, images.geometry_of(self.given).grid.whole)
        return self._with_components(array, self.given.GetImageDimension(), channel_axis)

    def _place(self) -> None:
        first = self.given.TransformIndexToPhysicalPoint(self.given.GetLargestPossibleRegion().GetIndex())
        self.start = three(self.given.GetLargestPossibleRegion().GetIndex(), 0)
        self._take_geometry(list(first), sys.modules["itk"].array_from_matrix(self.given.GetDirection()))

    def dress(self, array: Any) -> Any:
        from itk_icseg import images

        image = images.image_like(self.given, array)
        image.SetSpacing(self.spacing.tolist())
        return image


class _VtkPicture(_ToolkitPicture):
    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        from vtkmodules.util.numpy_support import vtk_to_numpy

        if (scalars := self.given.GetPointData().GetScalars()) is None:
            raise ValueError(f"The {self.name} has no scalars at its points. Update the filter that makes it.")
        array = vtk_to_numpy(scalars)
        return self._with_components(
            array.reshape(*self.given.GetDimensions()[::-1], *array.shape[1:]), 3, channel_axis
        )

    def _place(self) -> None:
        self.start, matrix = self.given.GetExtent()[::2], self.given.GetDirectionMatrix()
        direction = np.array([matrix.GetElement(*entry) for entry in np.ndindex(3, 3)])
        self._take_geometry(self.given.GetPoint(0), direction)
        # VTK turns an axis around by a negative spacing.
        self.direction, self.spacing = self.direction * np.sign(self.spacing), np.abs(self.spacing)

    def dress(self, array: Any) -> Any:
        from vtkmodules.util.numpy_support import numpy_to_vtk

        image = self.given.NewInstance()
        image.CopyStructure(self.given)
        image.SetSpacing(*np.copysign(self.spacing, self.given.GetSpacing()))
        image.GetPointData().SetScalars(numpy_to_vtk(array.reshape(-1, *array.shape[3:]), deep=True))
        return image


class _NibabelPicture(Picture):
    is_placed = True
    is_x_first = True
    unit = "mm"
    _RAS_TO_LPS = np.diag([-1.0, -1, 1, 1])

    def _open(self, channel_axis: Any) -> tuple[Any, Any]:
        stored = self.given.dataobj
        array = np.asanyarray(stored)
        # Scaled as the command scales it.
        if array.dtype == np.float64 and stored.dtype.itemsize <= 4:
            array = array.astype(np.float32)
        while array.ndim > 3 and array.shape[-1] == 1 and channel_axis in (UNSAID, None):
            array = array[..., 0]
        if array.ndim == 5 and array.shape[3] == 1 and channel_axis in (-1, 4):
            return array[:, :, :, 0], -1  # A vector's components follow an axis of time.
        return array, channel_axis

    def _place(self) -> None:
        header, axes = self.given.header, slice(self.dimension)
        if self.channel_axis is not None and self.channel_axis % self.array.ndim != self.dimension:
            raise ValueError("channel_axis must be the last axis of a nibabel image, whose first axes are spatial.")
        units = header.get_xyzt_units()[0] if hasattr(header, "get_xyzt_units") else "mm"
        self._unit = {"meter": 1e3, "micron": 1e-3}.get(units, 1.0)
        self._affine = header.get_best_affine() if self.given.affine is None else self.given.affine
        placing = self._RAS_TO_LPS @ self._affine
        lengths, zooms = np.linalg.norm(placing[:3, axes], axis=0), np.array(header.get_zooms()[axes], float)
        self.spacing = np.where(np.isclose(lengths, zooms, rtol=1e-4, atol=0), zooms, lengths) * self._unit
        self.origin, self.direction = placing[axes, 3] * self._unit, placing[axes, axes] / lengths

    def _respace(self, spacing: Sequence[float]) -> None:
        before = self.spacing
        super()._respace(spacing)
        self._affine = self._affine @ np.diag([*three((self.spacing / before).tolist(), 1.0), 1.0])

    def dress(self, array: Any) -> Any:
        nibabel = sys.modules["nibabel"]
        pixels = self.reorder(array)
        if self.dimension == 2 and array.ndim == 3:
            pixels = pixels[:, :, None]
        if isinstance(self.given, nibabel.MGHImage):
            return nibabel.MGHImage(pixels.astype(np.int32 if pixels.dtype.kind == "u" else np.float32), self._affine)
        if not isinstance(self.given, nibabel.Nifti1Pair):
            return nibabel.Nifti1Image(pixels, self._affine, dtype=pixels.dtype)
        image = type(self.given)(pixels, self._affine, self.given.header, dtype=pixels.dtype)
        if not np.allclose(self._affine, self.given.header.get_best_affine()):
            codes = [int(self.given.header[f"{form}_code"]) for form in ("qform", "sform")]
            if any(codes):
                image.set_qform(self._affine, codes[0])
                image.set_sform(self._affine, codes[1])
        image.header["cal_min"] = image.header["cal_max"] = 0
        image.header.set_intent("none")
        return image


def _kind_of(value: object) -> type[Picture]:
    if _is_instance(value, "xarray", "DataArray"):
        return _XarrayPicture
    if _is_instance(value, "SimpleITK", "Image"):
        return _SimpleItkPicture
    if _is_instance(value, "nibabel.spatialimages", "SpatialImage"):
        return _NibabelPicture
    if _is_instance(value, "vtkmodules.vtkCommonDataModel", "vtkImageData"):
        return _VtkPicture
    if hasattr(value, "GetOutput") and hasattr(value, "UpdateOutputInformation"):
        raise TypeError("An ITK filter or reader is not an image. Pass its GetOutput().")
    return _ItkPicture if hasattr(value, "GetLargestPossibleRegion") else Picture


def picture_of(value: object, name: str, channel_axis: Any = None) -> Picture:
    return _kind_of(value)(value, name, channel_axis)


def is_list_of_images(value: object) -> bool:
    """As against a nested list of numbers."""
    if not isinstance(value, list | tuple) or not value:
        return False
    return all(_kind_of(each) is not Picture or getattr(each, "ndim", 0) >= 2 for each in value)
