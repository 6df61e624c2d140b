#include "output/icsegSurface.h"

#include "output/icsegClosedMesh.h"
#include "output/icsegMeshFile.h"
#include "support/icsegShare.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkFloatArray.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnsignedIntArray.h>

#include <cmath>
#include <set>

namespace itk::icseg::command
{
namespace
{
/** The box around each region, by its place from 1. */
std::vector<Box>
FindBounds(const Segmentation & segmentation, const Grid & grid)
{
  std::vector<Box> bounds(segmentation.GetSummary().regions.size() + 1, Box{ grid.size, {} });
  segmentation.ForEachRunByPlace(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t place) {
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      bounds[place].begin[axis] = std::min(bounds[place].begin[axis], start[axis]);
      bounds[place].end[axis] = std::max(bounds[place].end[axis], start[axis] + (axis == 0 ? length : 1));
    }
  });
  return bounds;
}

/** One region's surface, with outward normals, in pixels from the start of its bounds. */
Triangles
Contour(const Segmentation & segmentation, uint32_t place, const Box & bounds)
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
  inside->SetOrigin(-1, -1, -1);
  inside->AllocateScalars(VTK_UNSIGNED_CHAR, 1);
  auto * pixels = static_cast<uint8_t *>(inside->GetScalarPointer());
  std::fill_n(pixels, box.NumberOfPixels(), 0);
  segmentation.ForEachRunByPlace(bounds, [&](const Coordinates & start, int64_t length, uint32_t found) {
    if (found == place)
    {
      std::fill_n(pixels + box.Offset(start), length, 1);
    }
  });

  const vtkNew<vtkFlyingEdges3D> contour;
  contour->SetInputData(inside);
  contour->SetValue(0, 0.5);
  contour->ComputeNormalsOff();
  contour->ComputeScalarsOff();
  contour->Update();

  vtkPolyData * mesh = contour->GetOutput();
  Triangles     triangles;
  triangles.vertices.resize(mesh->GetNumberOfPoints());
  std::copy_n(vtkFloatArray::SafeDownCast(mesh->GetPoints()->GetData())->GetPointer(0),
              3 * triangles.vertices.size(),
              triangles.vertices.front().data());
  vtkIdType         count = 0;
  const vtkIdType * corners = nullptr;
  triangles.corners.reserve(mesh->GetNumberOfPolys());
  for (mesh->GetPolys()->InitTraversal(); mesh->GetPolys()->GetNextCell(count, corners) != 0;)
  {
    triangles.corners.push_back(
      { static_cast<uint32_t>(corners[0]), static_cast<uint32_t>(corners[1]), static_cast<uint32_t>(corners[2]) });
  }
  return triangles;
}

/** The same, smooth and in physical space. */
Triangles
Outline(const Segmentation & segmentation, uint32_t place, const Box & bounds, const Geometry & geometry)
{
  // Smoothing would shrink a region of a few pixels to nothing.
  constexpr uint64_t FewPixels = 27;
  Triangles          triangles = Contour(segmentation, place, bounds);
  if (segmentation.GetSummary().regions[place - 1].pixels >= FewPixels)
  {
    constexpr float ToleranceInPixels = 0.28F;
    ClosedMesh      mesh(triangles);
    mesh.Smooth();
    mesh.Simplify(ToleranceInPixels);
    triangles = mesh.GetTriangles();
  }

  // Digits far below a pixel say nothing, and would not compress.
  constexpr int FractionBits = 8;
  const double  step = std::ldexp(
    1.0, std::ilogb(*std::min_element(geometry.grid.spacing.begin(), geometry.grid.spacing.end())) - FractionBits);
  for (Triangles::Vertex & vertex : triangles.vertices)
  {
    Point position{};
    std::transform(
      vertex.begin(), vertex.end(), bounds.begin.begin(), position.begin(), [](double offset, int64_t first) {
        return offset + static_cast<double>(first);
      });
    position = geometry.ToPhysical(position);
    std::transform(position.begin(), position.end(), vertex.begin(), [step](double value) {
      return static_cast<float>(std::rint(value / step) * step);
    });
  }
  if (geometry.Determinant() < 0)
  {
    std::for_each(
      triangles.corners.begin(), triangles.corners.end(), [](auto & corners) { std::swap(corners[1], corners[2]); });
  }
  return triangles;
}

std::vector<uint32_t>
PlacesOf(const std::vector<uint32_t> & labels, const std::vector<RegionSummary> & regions)
{
  if (regions.empty())
  {
    throw Error("there is no region to make a surface of.");
  }
  std::set<uint32_t>    missing(labels.begin(), labels.end());
  std::vector<uint32_t> places;
  for (uint32_t place = 1; place <= regions.size(); ++place)
  {
    if (labels.empty() || missing.erase(regions[place - 1].label) > 0)
    {
      places.push_back(place);
    }
  }
  if (!missing.empty())
  {
    throw Error("--surface-labels names label " + std::to_string(*missing.rbegin()) +
                ", which no pixel has. The labels end at " + std::to_string(regions.back().label) + '.');
  }
  return places;
}

/** One mesh of all, with each triangle's label. */
vtkSmartPointer<vtkPolyData>
Gathered(std::vector<Triangles> outlines, const std::vector<uint32_t> & labels)
{
  const vtkNew<vtkFloatArray>       coordinates;
  const vtkNew<vtkTypeInt32Array>   corners;
  const vtkNew<vtkUnsignedIntArray> owners;
  coordinates->SetNumberOfComponents(3);
  owners->SetName("Label");
  for (size_t index = 0; index < outlines.size(); ++index)
  {
    const Triangles outline = std::move(outlines[index]);
    const auto      first = static_cast<uint32_t>(coordinates->GetNumberOfTuples());
    const auto      count = static_cast<vtkIdType>(outline.corners.size());
    if (corners->GetNumberOfValues() + 3 * count > INT32_MAX)
    {
      throw Error("there are too many triangles for one file. Choose some labels with --surface-labels.");
    }
    const auto values = 3 * static_cast<vtkIdType>(outline.vertices.size());
    std::copy_n(
      outline.vertices.front().data(), values, coordinates->WritePointer(coordinates->GetNumberOfValues(), values));
    std::fill_n(owners->WritePointer(owners->GetNumberOfValues(), count), count, labels[index]);
    int32_t * written = corners->WritePointer(corners->GetNumberOfValues(), 3 * count);
    for (const auto & triangle : outline.corners)
    {
      written = std::transform(triangle.begin(), triangle.end(), written, [first](uint32_t corner) {
        return static_cast<int32_t>(first + corner);
      });
    }
  }
  auto mesh = vtkSmartPointer<vtkPolyData>::New();
  mesh->SetPoints(vtkNew<vtkPoints>());
  mesh->GetPoints()->SetData(coordinates);
  mesh->SetPolys(vtkNew<vtkCellArray>());
  mesh->GetPolys()->SetData(3, corners);
  mesh->GetCellData()->SetScalars(owners);
  return mesh;
}

void
WriteSurfaces(const Path &                  path,
              const Segmentation &          segmentation,
              const Geometry &              geometry,
              const std::vector<uint32_t> & labels,
              const Executor &              executor)
{
  const std::vector<RegionSummary> & regions = segmentation.GetSummary().regions;
  const std::vector<uint32_t>        places = PlacesOf(labels, regions);
  const std::vector<Box>             bounds = FindBounds(segmentation, geometry.grid);
  std::vector<Triangles>             outlines(places.size());
  std::vector<uint32_t>              chosen(places.size());
  Share(executor, places.size(), [&](size_t index) {
    outlines[index] = Outline(segmentation, places[index], bounds[places[index]], geometry);
    chosen[index] = regions[places[index] - 1].label;
  });
  WriteMesh(Gathered(std::move(outlines), chosen), path);
}
} // namespace

extern "C" const SurfaceModule icsegSurface{ WriteSurfaces };
} // namespace itk::icseg::command
