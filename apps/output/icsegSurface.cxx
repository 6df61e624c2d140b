#include "output/icsegSurface.h"

#include "output/icsegClosedMesh.h"
#include "output/icsegMeshFile.h"
#include "support/icsegKeyTable.h"
#include "support/icsegShare.h"

#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPolyData.h>

#include <cmath>
#include <numeric>
#include <set>

namespace itk::icseg::command
{
namespace
{
/** Where a region lies. A thin or winding one takes far less of the image in parts than in one box. */
struct Extent
{
  Box              bounds;
  std::vector<Box> parts;
};

void
Enlarge(Box & bounds, const Box & part)
{
  bounds = bounds.Empty() ? part : bounds;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    bounds.begin[axis] = std::min(bounds.begin[axis], part.begin[axis]);
    bounds.end[axis] = std::max(bounds.end[axis], part.end[axis]);
  }
}

/** For each region, by its place from 1. */
std::vector<Extent>
FindExtents(const Segmentation & segmentation, const Grid & grid, const Executor & executor)
{
  constexpr int64_t   Side = 16;
  std::vector<Extent> extents(segmentation.GetSummary().regions.size() + 1);
  std::mutex          mutex;
  Share(executor, (grid.size[2] + Side - 1) / Side, [&](size_t index) {
    const auto                            slice = static_cast<int64_t>(index) * Side;
    KeyTable                              partOfKey;
    std::vector<std::pair<uint32_t, Box>> parts;
    const Box slab = grid.Whole().Intersection({ { 0, 0, slice }, { grid.size[0], grid.size[1], slice + Side } });
    segmentation.ForEachRunByPlace(slab, [&](const Coordinates & start, int64_t length, uint32_t place) {
      const uint32_t part =
        partOfKey.Insert(static_cast<uint64_t>(start[1] / Side) << 32 | place, static_cast<uint32_t>(parts.size()));
      if (part == parts.size())
      {
        parts.emplace_back(place, Box{});
      }
      Enlarge(parts[part].second, { start, { start[0] + length, start[1] + 1, start[2] + 1 } });
    });
    const std::lock_guard lock(mutex);
    for (const auto & [place, box] : parts)
    {
      extents[place].parts.push_back(box);
      Enlarge(extents[place].bounds, box);
    }
  });
  return extents;
}

/** One region's surface, with outward normals, in pixels from the start of its bounds. */
Triangles
Contour(const Segmentation & segmentation, uint32_t place, const Extent & extent)
{
  // A margin closes the surface where the region meets the edge of the image.
  Box box = extent.bounds;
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
  for (const Box & part : extent.parts)
  {
    segmentation.ForEachRunByPlace(part, [&](const Coordinates & start, int64_t length, uint32_t found) {
      if (found == place)
      {
        std::fill_n(pixels + box.Offset(start), length, 1);
      }
    });
  }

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
  triangles.corners.resize(mesh->GetNumberOfPolys());
  mesh->GetPolys()->Visit([&triangles](auto & cells) {
    const auto * corners = cells.GetConnectivity()->GetPointer(0);
    for (auto & triangle : triangles.corners)
    {
      std::generate(triangle.begin(), triangle.end(), [&corners] { return static_cast<uint32_t>(*corners++); });
    }
  });
  return triangles;
}

/** The same, smooth and in physical space. */
Triangles
Outline(const Segmentation & segmentation, uint32_t place, const Extent & extent, const Geometry & geometry)
{
  // Smoothing would shrink a region of a few pixels to nothing.
  constexpr uint64_t FewPixels = 27;
  Triangles          triangles = Contour(segmentation, place, extent);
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
      vertex.begin(), vertex.end(), extent.bounds.begin.begin(), position.begin(), [](double offset, int64_t first) {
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
LabelledMesh
Gathered(std::vector<Triangles> outlines, const std::vector<uint32_t> & labels)
{
  size_t vertices = 0;
  size_t triangles = 0;
  for (const Triangles & outline : outlines)
  {
    vertices += outline.vertices.size();
    triangles += outline.corners.size();
  }
  if (3 * triangles > INT32_MAX)
  {
    throw Error("there are too many triangles for one file. Choose some labels with --surface-labels.");
  }
  LabelledMesh mesh;
  mesh.vertices.reserve(vertices);
  mesh.corners.reserve(triangles);
  mesh.labels.reserve(triangles);
  for (size_t index = 0; index < outlines.size(); ++index)
  {
    const Triangles outline = std::move(outlines[index]);
    const auto      first = static_cast<uint32_t>(mesh.vertices.size());
    mesh.vertices.insert(mesh.vertices.end(), outline.vertices.begin(), outline.vertices.end());
    for (const auto & [a, b, c] : outline.corners)
    {
      mesh.corners.emplace_back() = { first + a, first + b, first + c };
    }
    mesh.labels.resize(mesh.corners.size(), labels[index]);
  }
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
  const std::vector<Extent>          extents = FindExtents(segmentation, geometry.grid, executor);
  std::vector<Triangles>             outlines(places.size());
  std::vector<uint32_t>              chosen(places.size());
  // The largest go first, so that no thread is left with one at the end.
  std::vector<size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return extents[places[a]].parts.size() > extents[places[b]].parts.size();
  });
  Share(executor, places.size(), [&](size_t turn) {
    const size_t index = order[turn];
    outlines[index] = Outline(segmentation, places[index], extents[places[index]], geometry);
    chosen[index] = regions[places[index] - 1].label;
  });
  WriteMesh(Gathered(std::move(outlines), chosen), path, executor);
}
} // namespace

extern "C" const SurfaceModule icsegSurface{ WriteSurfaces };
} // namespace itk::icseg::command
