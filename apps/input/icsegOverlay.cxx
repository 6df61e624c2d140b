/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "input/icsegOverlay.h"

#include <cmath>
#include <cstring>
#include <numeric>

namespace itk::icseg::command
{
namespace
{
/** In pixels, at the overlay's far end. Its header may have rounded the position and the directions. */
constexpr double LatticeTolerance = 0.02;

bool
IsUnplaced(const Geometry & geometry)
{
  return geometry.origin == Point{} && geometry.axes == Geometry().axes;
}

bool
IsSameGrid(const Geometry & image, const Geometry & other)
{
  try
  {
    VerifySameGrid(image, other, "");
  }
  catch (const Error &)
  {
    return false;
  }
  return true;
}

/** Whether two files of one size can be taken to be on the same grid, because one is a picture without a position. */
bool
MatchesAsPicture(const ImageFile & image, const ImageFile & other)
{
  return image.geometry.grid.size == other.geometry.grid.size &&
         (other.isPicture || (image.isPicture && IsUnplaced(other.geometry)));
}

} // namespace

std::optional<Overlay::Placement>
Overlay::Place(const Geometry & own, const Geometry & target)
{
  Placement  placement;
  const auto isInside = [&](const Point & position, Coordinates & pixel) {
    const Point exact = InPixels(Moved(own.ToPhysical(position), target.origin, -1), target);
    bool        fits = true;
    for (int axis = 0; fits && axis < NumberOfAxes; ++axis)
    {
      const double nearest = std::round(exact[axis]);
      fits = std::abs(exact[axis] - nearest) < LatticeTolerance && nearest >= 0 &&
             nearest < static_cast<double>(target.grid.size[axis]);
      pixel[axis] = fits ? static_cast<int64_t>(nearest) : 0;
    }
    return fits;
  };
  if (!isInside({}, placement.corner))
  {
    return std::nullopt;
  }

  std::array<bool, NumberOfAxes> isTaken{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const int64_t length = own.grid.size[axis] - 1;
    Point         position{};
    position[axis] = static_cast<double>(length);
    Coordinates end{};
    if (!isInside(position, end))
    {
      return std::nullopt;
    }
    for (int along = 0; length > 0 && along < NumberOfAxes; ++along)
    {
      if (const int64_t distance = end[along] - placement.corner[along]; distance != 0)
      {
        if (std::abs(distance) != length || isTaken[along])
        {
          return std::nullopt;
        }
        isTaken[along] = true;
        placement.axis[axis] = along;
        placement.sense[axis] = distance / length;
      }
    }
    if (length > 0 && std::inner_product(
                        end.begin(), end.end(), placement.corner.begin(), 0, std::plus<>(), std::not_equal_to<>()) != 1)
    {
      return std::nullopt;
    }
  }
  return placement;
}

Overlay::Overlay(const Path &                  path,
                 const std::string &           name,
                 const ReadSettings &          settings,
                 const std::vector<Geometry> & targets,
                 bool                          interpolates)
  : m_Image(path, settings)
  , m_Grid(settings.image->geometry.grid)
{
  const ImageFile & image = *settings.image;
  const ImageFile & file = m_Image.GetFile();
  const Geometry &  own = file.geometry;
  if (MatchesAsPicture(image, file))
  {
    return;
  }

  // A smaller file that says nothing of its place could belong anywhere.
  const bool hasGeometry = !file.isPicture && (!IsUnplaced(own) || own.grid.spacing != Grid().spacing);
  const bool isAsLarge = !file.isPicture && own.grid.Whole().NumberOfPixels() == m_Grid.Whole().NumberOfPixels();
  const bool holdsLabels = settings.content == Content::Labels;
  for (const Geometry & target : targets)
  {
    if (IsSameGrid(target, own))
    {
      return;
    }
    m_Placement = isAsLarge || (hasGeometry && holdsLabels) ? Place(own, target) : std::nullopt;
    if (m_Placement)
    {
      return;
    }
  }
  const bool hasPosition = !file.isPicture || own.millimetresPerUnit > 0;
  if (settings.resamples && hasPosition)
  {
    NamingFile(path, "cannot be resampled", [&] {
      m_Resampling.emplace(own, image.geometry, interpolates, holdsLabels ? 0.0 : NAN);
    });
    return;
  }
  try
  {
    VerifySameGrid(targets.front(), own, path.string() + ": " + name);
  }
  catch (const Error & error)
  {
    throw Error(error.what() + std::string(hasPosition ? " --resample lays it on the image by its position." : ""));
  }
}

bool
Overlay::CanStream() const
{
  const ImageFile & file = m_Image.GetFile();
  return file.canStream && (!m_Placement || m_Placement->axis[file.geometry.grid.SliceAxis()] == m_Grid.SliceAxis());
}

Slab
Overlay::Read(int64_t begin, int64_t end)
{
  if (m_Resampling)
  {
    return m_Resampling->Read(m_Image, m_Image.NumberOfChannels(), begin, end);
  }
  if (!m_Placement)
  {
    return m_Image.Read(begin, end);
  }
  const Placement & placement = *m_Placement;
  const Grid &      grid = m_Image.GetFile().geometry.grid;
  const Box         slices = m_Grid.Slices(begin, end);
  const auto        size = static_cast<int64_t>(SizeOf(m_Image.GetType())) * m_Image.NumberOfChannels();
  m_Pixels.assign(slices.NumberOfPixels() * size, 0);

  // The part of the overlay that lies in these slices, and the step among their pixels that each of its axes makes.
  Box         part = grid.Whole();
  Coordinates steps{};
  const int   across = m_Grid.SliceAxis();
  bool        crossesSlices = false;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    Coordinates next = slices.begin;
    next[placement.axis[axis]] += placement.sense[axis];
    steps[axis] = slices.Offset(next);
    if (grid.size[axis] > 1 && placement.axis[axis] == across)
    {
      crossesSlices = true;
      part.begin[axis] =
        placement.sense[axis] > 0 ? begin - placement.corner[across] : placement.corner[across] - end + 1;
      part.end[axis] = part.begin[axis] + end - begin;
    }
  }
  part = part.Intersection(grid.Whole());
  if (!part.Empty() && (crossesSlices || (placement.corner[across] >= begin && placement.corner[across] < end)))
  {
    const Slab slab = m_Image.Read(part.begin[grid.SliceAxis()], part.end[grid.SliceAxis()]);
    const Box  held = grid.Slices(slab.begin, slab.end);
    VisitScalars(slab.type, slab.data, [&](const auto * values) {
      part.ForEachPixel([&](const Coordinates & pixel) {
        const int64_t place =
          std::inner_product(pixel.begin(), pixel.end(), steps.begin(), slices.Offset(placement.corner));
        std::memcpy(&m_Pixels[place * size], values + held.Offset(pixel) * slab.components, size);
      });
    });
  }
  return { m_Pixels.data(), m_Image.GetType(), begin, end, m_Image.NumberOfChannels() };
}
} // namespace itk::icseg::command
