#include "output/icsegSurface.h"

#include "icsegShare.h"
#include "output/icsegMarchingCubes.h"
#include "output/icsegMeshFile.h"
#include "support/icsegKeyTable.h"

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

ClosedMesh
Contour(const Segmentation & segmentation, uint32_t place, const Extent & extent)
{
  MarchingCubes cubes(extent.bounds);
  for (const Box & part : extent.parts)
  {
    segmentation.ForEachRunByPlace(part, [&](const Coordinates & start, int64_t length, uint32_t found) {
      if (found == place)
      {
        cubes.AddRun(start, length);
      }
    });
  }
  return cubes.GetSurface();
}

/** One region's surface, smooth and in physical space. */
Triangles
Outline(const Segmentation & segmentation, uint32_t place, const Extent & extent, const Geometry & geometry)
{
  // Smoothing would shrink a region of a few pixels to nothing.
  constexpr uint64_t FewPixels = 27;
  ClosedMesh         mesh = Contour(segmentation, place, extent);
  if (segmentation.GetSummary().regions[place - 1].pixels >= FewPixels)
  {
    constexpr float ToleranceInPixels = 0.28F;
    mesh.Smooth();
    mesh.Simplify(ToleranceInPixels);
  }
  Triangles triangles = mesh.GetTriangles();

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
  // The largest go first, so that no thread is left with one at the end.
  std::vector<size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return extents[places[a]].parts.size() > extents[places[b]].parts.size();
  });
  Share(executor, places.size(), [&](size_t turn) {
    const size_t index = order[turn];
    outlines[index] = Outline(segmentation, places[index], extents[places[index]], geometry);
  });

  LabelledMesh mesh;
  for (size_t index = 0; index < places.size(); ++index)
  {
    mesh.Add(std::move(outlines[index]), regions[places[index] - 1].label);
  }
  if (3 * mesh.NumberOfTriangles() > INT32_MAX)
  {
    throw Error("there are too many triangles for one file. Choose some labels with --surface-labels.");
  }
  WriteMesh(mesh, path, executor);
}
} // namespace

extern "C" const SurfaceModule icsegSurface{ WriteSurfaces };
} // namespace itk::icseg::command
