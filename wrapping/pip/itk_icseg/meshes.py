"""Surfaces of labels, made with the user's own VTK, since a mesh cannot pass from one build of VTK to another."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from itk_icseg.functions import measure
from itk_icseg.kinds import picture_of


def _contour(is_inside: NDArray[np.bool_]) -> Any:
    """Its coordinates count pixels from the one before the first."""
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
    from vtkmodules.vtkCommonDataModel import vtkImageData
    from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D, vtkWindowedSincPolyDataFilter

    padded, mask = np.pad(is_inside, 1).astype(np.uint8) * 2, vtkImageData()
    mask.SetDimensions(padded.shape[::-1])
    mask.GetPointData().SetScalars(numpy_to_vtk(padded.ravel(), deep=True))
    contourer, smoother = vtkFlyingEdges3D(), vtkWindowedSincPolyDataFilter()
    contourer.SetInputData(mask)
    contourer.SetValue(0, 1)
    contourer.ComputeNormalsOff()
    contourer.ComputeScalarsOff()
    smoother.SetInputConnection(contourer.GetOutputPort())
    smoother.SetPassBand(0.1)
    smoother.NormalizeCoordinatesOn()
    smoother.Update()

    # A vertex moves by at most a tenth of the thickness, so that thin things keep a volume.
    rough, smooth = (vtk_to_numpy(each.GetOutput().GetPoints().GetData()) for each in (contourer, smoother))
    limit = 0.1 * min(4 * is_inside.sum() / len(rough), 5)
    rough += (smooth - rough) * limit / np.maximum(np.linalg.norm(smooth - rough, axis=1, keepdims=True), limit)
    return contourer.GetOutput()


def surfaces(image: Any, labels: Iterable[int] | None = None, spacing: Sequence[float] | None = None) -> Any:
    """A smooth closed surface for each label of a volume, or for those listed, as a vtkPolyData. 0 is no label.

    Its points are in physical coordinates, by ITK's conventions, and its cell array "Label" tells the surfaces apart.
    """
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
    from vtkmodules.vtkCommonDataModel import vtkPolyData
    from vtkmodules.vtkFiltersCore import vtkAppendPolyData

    picture = picture_of(image, "label image").scaled(spacing, None)
    if picture.dimension != 3 or picture.array.shape[-1] != 1:
        raise ValueError("Surfaces need a volume with one label for each pixel.")
    pixels = np.asarray(picture.reorder(picture.array))[..., 0]
    table = measure(pixels, pixels, channel_axis=None)
    wanted = set(table["label"].tolist() if labels is None else labels)
    if missing := wanted - set(table["label"].tolist()):
        raise ValueError(f"No pixel has the label {min(missing)}.")

    appender, steps = vtkAppendPolyData(), picture.direction * picture.spacing
    appender.AddInputData(vtkPolyData())
    for row in np.flatnonzero(np.isin(table["label"], list(wanted))):
        # No pixel is further from the centroid than the longest diameter.
        middle, reach = np.array([table[f"centroid_{axis}"][row] for axis in "zyx"]), table["longest_diameter"][row] + 1
        first, end = np.maximum(middle - reach, 0).astype(int), (middle + reach + 1).astype(int)
        surface = _contour(pixels[tuple(map(slice, first, end))] == table["label"][row])
        points = vtk_to_numpy(surface.GetPoints().GetData())
        points[...] = picture.origin + (points + first[::-1] - 1) @ steps.T
        surface.GetPoints().Modified()
        if np.linalg.det(steps) < 0:
            triangles = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
            triangles[...] = triangles[:, ::-1]
        scalars = numpy_to_vtk(np.full(surface.GetNumberOfPolys(), table["label"][row], np.uint32), deep=True)
        scalars.SetName("Label")
        surface.GetCellData().SetScalars(scalars)
        appender.AddInputData(surface)
    appender.Update()
    return appender.GetOutput()
