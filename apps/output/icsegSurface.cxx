#include "output/icsegSurface.h"

#include "output/icsegMeshFile.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkUnsignedIntArray.h>
#include <vtkWindowedSincPolyDataFilter.h>

#include <numeric>
#include <set>

namespace itk::icseg::command
{
namespace
{
/** The box around each label. */
std::vector<Box>
FindBounds(const Segmentation & segmentation, const Grid & grid)
{
  std::vector<Box> bounds(segmentation.GetSummary().regions.size() + 1, Box{ grid.size, {} });
  segmentation.ForEachRun(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t label) {
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      bounds[label].begin[axis] = std::min(bounds[label].begin[axis], start[axis]);
      bounds[label].end[axis] = std::max(bounds[label].end[axis], start[axis] + (axis == 0 ? length : 1));
    }
  });
  return bounds;
}

/** One label's surface, in pixel coordinates and with outward normals. */
vtkSmartPointer<vtkPolyData>
Outline(const Segmentation & segmentation, uint32_t label, const Box & bounds)
{
  // A margin closes the surface where the region meets the edge of the image.
  Box box = bounds;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    --box.begin[axis];
    ++box.end[axis];
  }
  const vtkNew<vtkImageData> inside;
  inside->SetDimensions(
    static_cast<int>(box.Extent(0)), static_cast<int>(box.Extent(1)), static_cast<int>(box.Extent(2)));
  inside->SetOrigin(
    static_cast<double>(box.begin[0]), static_cast<double>(box.begin[1]), static_cast<double>(box.begin[2]));
  inside->AllocateScalars(VTK_UNSIGNED_CHAR, 1);
  auto * pixels = static_cast<uint8_t *>(inside->GetScalarPointer());
  std::fill_n(pixels, box.NumberOfPixels(), 0);
  segmentation.ForEachRun(bounds, [&](const Coordinates & start, int64_t length, uint32_t found) {
    std::fill_n(pixels + box.Offset(start), length, found == label);
  });

  const vtkNew<vtkFlyingEdges3D> contour;
  contour->SetInputData(inside);
  contour->SetValue(0, 0.5);
  contour->ComputeNormalsOff();
  contour->ComputeScalarsOff();
  contour->Update();

  // Smoothing would shrink a region of a few pixels to nothing.
  constexpr uint64_t FewPixels = 27;
  if (segmentation.GetSummary().regions[label - 1].pixels < FewPixels)
  {
    return contour->GetOutput();
  }
  // This removes the steps between pixels, and keeps sheets one pixel thick.
  const vtkNew<vtkWindowedSincPolyDataFilter> smoother;
  smoother->SetInputData(contour->GetOutput());
  smoother->SetNumberOfIterations(20);
  smoother->SetPassBand(0.1);
  smoother->NormalizeCoordinatesOn();
  smoother->BoundarySmoothingOff();
  smoother->NonManifoldSmoothingOn();
  smoother->Update();
  return smoother->GetOutput();
}

void
Append(vtkPolyData & mesh, vtkPolyData & outline, const Geometry & geometry)
{
  const vtkIdType first = mesh.GetNumberOfPoints();
  for (vtkIdType index = 0; index < outline.GetNumberOfPoints(); ++index)
  {
    Point position{};
    outline.GetPoint(index, position.data());
    mesh.GetPoints()->InsertNextPoint(geometry.ToPhysical(position).data());
  }
  const bool isMirrored =
    vtkMath::Determinant3x3(geometry.axes[0].data(), geometry.axes[1].data(), geometry.axes[2].data()) < 0;
  vtkIdType         count = 0;
  const vtkIdType * corners = nullptr;
  for (outline.GetPolys()->InitTraversal(); outline.GetPolys()->GetNextCell(count, corners) != 0;)
  {
    mesh.GetPolys()->InsertNextCell(
      { first + corners[0], first + corners[isMirrored ? 2 : 1], first + corners[isMirrored ? 1 : 2] });
  }
}
} // namespace

void
WriteSurfaces(const Path &          path,
              const Segmentation &  segmentation,
              const Geometry &      geometry,
              std::vector<uint32_t> labels)
{
  const size_t count = segmentation.GetSummary().regions.size();
  if (count == 0)
  {
    throw Error("there is no region to make a surface of.");
  }
  if (labels.empty())
  {
    labels.resize(count);
    std::iota(labels.begin(), labels.end(), 1U);
  }
  const std::set<uint32_t> chosen(labels.begin(), labels.end());
  if (*chosen.rbegin() > count)
  {
    throw Error("--surface-labels names label " + std::to_string(*chosen.rbegin()) + ", but the labels end at " +
                std::to_string(count) + '.');
  }

  const vtkNew<vtkPolyData> mesh;
  mesh->SetPoints(vtkNew<vtkPoints>());
  mesh->SetPolys(vtkNew<vtkCellArray>());
  const vtkNew<vtkUnsignedIntArray> owners;
  owners->SetName("Label");
  mesh->GetCellData()->SetScalars(owners);
  const std::vector<Box> bounds = FindBounds(segmentation, geometry.grid);
  for (const uint32_t label : chosen)
  {
    Append(*mesh, *Outline(segmentation, label, bounds[label]), geometry);
    while (owners->GetNumberOfValues() < mesh->GetNumberOfPolys())
    {
      owners->InsertNextValue(label);
    }
  }
  WriteMesh(mesh, path);
}
} // namespace itk::icseg::command
