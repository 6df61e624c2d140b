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
#include "input/dicom/icsegDicomLabels.h"

#include "input/dicom/icsegSegmentRuns.h"

#include <fstream>
#include <set>

namespace itk::icseg::command
{
namespace
{
using Segment = DicomLabels::Segment;

/** In pixels. Positions are often rounded to a tenth of a millimetre. */
constexpr double Tolerance = 0.2;

/** Far beyond any scanner, and safe to calculate with. */
constexpr double Far = 1e9;

std::string
NameOf(const Segment & segment)
{
  return segment.name.empty() ? "segment " + std::to_string(segment.number) : '"' + segment.name + '"';
}

Point
PositionIn(const Geometry & geometry, const Point & point, const std::string & what)
{
  const Point position = InPixels(Moved(point, geometry.origin, -1), geometry);
  const bool  isNear = std::all_of(position.begin(), position.end(), [](double each) { return std::abs(each) < Far; });
  return isNear ? position : throw Error(what + " has a coordinate that is not a number, or is far beyond any scan.");
}

bool
IsWhole(double position)
{
  return std::abs(position - std::round(position)) <= Tolerance;
}

/** The same grid with other planes across an axis: as few as are even and hold all the heights, which are in pixels. */
Geometry
ThroughHeights(Geometry                 geometry,
               int                      axis,
               const std::set<double> & heights,
               double                   givenStep,
               const std::string &      what)
{
  const double lowest = *heights.begin();
  const auto   holdsAll = [&](double step) {
    return step > 0 && std::all_of(heights.begin(), heights.end(), [&](double height) {
             return IsWhole((height - lowest) / step);
           });
  };
  double gap = INFINITY;
  for (auto next = std::next(heights.begin()); next != heights.end(); ++next)
  {
    gap = *next - *std::prev(next) > Tolerance / 4 ? std::min(gap, *next - *std::prev(next)) : gap;
  }
  const double span = *heights.rbegin() - lowest;
  const double step = holdsAll(givenStep) ? givenStep : std::isfinite(gap) ? span / std::round(span / gap) : 1.0;
  if (constexpr double MostSlices = 1e5; !holdsAll(step) || span / step > MostSlices)
  {
    throw Error("its " + what + " lie neither on the slices of the image nor evenly apart.");
  }
  geometry.origin = Moved(geometry.origin, geometry.axes[axis], lowest * geometry.grid.spacing[axis]);
  geometry.grid.spacing[axis] *= step;
  geometry.grid.size[axis] = std::llround(span / step) + 1;
  return geometry;
}

/** Tells the user of what is lost, by an Error or, once they have asked for resampling, by a notice. */
struct Losses
{
  void
  Add(const std::string & loss)
  {
    notices.insert(resamples ? loss + '.'
                             : throw Error(loss + ". --resample takes what lies in the image by its position."));
  }

  bool                  resamples;
  std::set<std::string> notices{};
};

/** The axis across which a contour is flat, the last being preferred. */
int
AxisOf(const std::vector<Point> & polygon, const std::string & what)
{
  for (int axis = NumberOfAxes; axis-- > 0;)
  {
    const auto isLevel = [&](const Point & corner) {
      return std::abs(corner[axis] - polygon.front()[axis]) <= 2 * Tolerance;
    };
    if (std::all_of(polygon.begin(), polygon.end(), isLevel))
    {
      return axis;
    }
  }
  throw Error(what + " is not parallel to the slices of the image. Give the scan on which it was drawn.");
}

template <typename TVisitor>
void
ForEachContour(const Segment & segment, const Geometry & geometry, TVisitor && visit)
{
  const std::string what = "a contour of " + NameOf(segment);
  for (std::vector<Point> polygon : segment.contours)
  {
    std::for_each(polygon.begin(), polygon.end(), [&](Point & corner) { corner = PositionIn(geometry, corner, what); });
    if (polygon.size() >= 3)
    {
      const int axis = AxisOf(polygon, what);
      visit(polygon, axis, polygon.front()[axis]);
    }
  }
}

std::unique_ptr<SegmentRuns>
PaintContours(const DicomLabels & labels, Geometry geometry, Losses & losses)
{
  std::array<std::set<double>, NumberOfAxes> heights;
  std::optional<int>                         between;
  for (const Segment & segment : labels.segments)
  {
    ForEachContour(segment, geometry, [&](const std::vector<Point> &, int axis, double height) {
      heights[axis].insert(height);
      if (!IsWhole(height))
      {
        losses.Add("the contours of " + NameOf(segment) + " fall between the slices of the image");
        between = axis;
      }
    });
  }
  // Contours on only every other slice of a finer image would be as wrong as those between its slices.
  for (int axis = 0; axis < NumberOfAxes && !between; ++axis)
  {
    const auto   areNeighbours = [](double a, double b) { return std::llround(b) - std::llround(a) == 1; };
    const auto & own = heights[axis];
    if (own.size() > 3 && *own.rbegin() - *own.begin() > 5 &&
        std::adjacent_find(own.begin(), own.end(), areNeighbours) == own.end())
    {
      losses.notices.insert(
        "no two neighbouring slices both have contours, so they may have been drawn on thicker ones.");
      between = losses.resamples ? std::optional(axis) : std::nullopt;
    }
  }
  geometry = between ? ThroughHeights(geometry, *between, heights[*between], 0.0, "contours") : geometry;

  auto runs = std::make_unique<SegmentRuns>(geometry);
  for (const Segment & segment : labels.segments)
  {
    std::map<std::pair<int, int64_t>, std::vector<std::vector<Point>>> planes;
    ForEachContour(segment, geometry, [&](const std::vector<Point> & polygon, int axis, double height) {
      planes[{ axis, std::llround(height) }].push_back(polygon);
    });
    for (const auto & [plane, polygons] : planes)
    {
      const auto [axis, height] = plane;
      if (height < 0 || height >= geometry.grid.size[axis])
      {
        losses.Add("contours of " + NameOf(segment) + " lie beyond the first or last slice of the image");
      }
      else if (!runs->Fill(segment.label, polygons, axis, height))
      {
        losses.notices.insert("contours of " + NameOf(segment) +
                              " reach beyond the sides of the image, and are cut there.");
      }
    }
  }
  return runs;
}

/** Where a frame's first pixel lies, if its pixels are those of a slice of the grid. */
std::optional<Coordinates>
CornerOf(const DicomLabels & labels, const DicomLabels::Frame & frame, const Geometry & geometry)
{
  if (!frame.position)
  {
    return geometry.grid.size == Coordinates{ labels.columns, labels.rows, 1 }
             ? Coordinates{}
             : throw Error("its frames have no position, and the image is not one slice of their size.");
  }
  const Point corner = PositionIn(geometry, *frame.position, "a frame");
  const auto  isAlong = [&](const Point & step, int axis, int64_t count) {
    Point miss = InPixels(step, geometry);
    --miss[axis];
    return std::sqrt(Dot(miss, miss)) * static_cast<double>(count) <= Tolerance;
  };
  return std::all_of(corner.begin(), corner.end(), IsWhole) && isAlong(frame.across, 0, labels.columns) &&
             isAlong(frame.down, 1, labels.rows)
           ? std::optional(Coordinates{ std::llround(corner[0]), std::llround(corner[1]), std::llround(corner[2]) })
           : std::nullopt;
}

/** The least grid of which all frames are slices. */
Geometry
GridOfFrames(const DicomLabels & labels)
{
  const DicomLabels::Frame & first = labels.frames.front();
  const Point                normal = Cross(first.across, first.down);
  SegmentRuns                own{ Geometry() };
  own.SetStep(0, first.across);
  own.SetStep(1, first.down);
  own.SetStep(2, Moved({}, normal, 1 / std::sqrt(Dot(normal, normal))));
  own.geometry.origin = first.position.value_or(Point{});
  own.geometry.grid.size = { labels.columns, labels.rows, 1 };
  own.geometry.millimetresPerUnit = 1.0;
  own.VerifyGeometry();
  std::set<double> heights;
  for (const DicomLabels::Frame & frame : labels.frames)
  {
    heights.insert(PositionIn(own.geometry, frame.position.value_or(Point{}), "a frame")[2]);
  }
  return ThroughHeights(own.geometry, 2, heights, labels.betweenSlices, "frames");
}

std::unique_ptr<SegmentRuns>
PaintFrames(const DicomLabels & labels, const Geometry & image, Losses & losses)
{
  const int64_t area = labels.columns * labels.rows;
  if (area <= 0 || (labels.bits != 1 && labels.bits != 8 && labels.bits != 16))
  {
    throw Error("its frames have no pixels, or pixels of other than 1, 8 or 16 bits.");
  }
  VerifyHolds(labels.pixels.size() * 8 / labels.bits / area, labels.frames.size(), "frames");
  const auto valueAt = [&](int64_t index) -> uint32_t {
    const auto byte = [&](int64_t place) { return static_cast<uint8_t>(labels.pixels[place]); };
    return labels.bits == 1   ? byte(index / 8) >> index % 8 & 1
           : labels.bits == 8 ? byte(index)
                              : byte(2 * index) | byte(2 * index + 1) << 8;
  };
  std::map<uint32_t, const Segment *> segmentOf;
  std::for_each(labels.segments.begin(), labels.segments.end(), [&](const Segment & segment) {
    segmentOf[segment.number] = &segment;
  });

  const bool fits = std::all_of(
    labels.frames.begin(), labels.frames.end(), [&](const auto & frame) { return CornerOf(labels, frame, image); });
  auto runs = std::make_unique<SegmentRuns>(fits ? image : GridOfFrames(labels));
  for (size_t index = 0; index < labels.frames.size(); ++index)
  {
    const DicomLabels::Frame &       frame = labels.frames[index];
    const std::string                name = "frame " + std::to_string(index + 1);
    const std::optional<Coordinates> corner = CornerOf(labels, frame, runs->geometry);
    if (!corner)
    {
      throw Error(name + " is shifted, turned or scaled against the first.");
    }
    const auto numberAt = [&, first = static_cast<int64_t>(index) * area](int64_t x, int64_t y) {
      const uint32_t value = valueAt(first + y * labels.columns + x);
      return labels.isLabelMap ? value : 2 * value >= labels.fullValue ? frame.segment : 0;
    };
    for (int64_t y = 0; y < labels.rows; ++y)
    {
      for (int64_t x = 0, end = 0; x < labels.columns; x = end)
      {
        const uint32_t number = numberAt(x, y);
        while (++end < labels.columns && numberAt(end, y) == number)
        {}
        if (number != 0 && segmentOf.count(number) == 0)
        {
          throw Error(name + " holds the segment " + std::to_string(number) + ", which is not described.");
        }
        if (number != 0 && !runs->Add(segmentOf[number]->label,
                                      Box::OfRun({ (*corner)[0] + x, (*corner)[1] + y, (*corner)[2] }, end - x)))
        {
          losses.Add("frames of " + NameOf(*segmentOf[number]) + " reach beyond the image");
        }
      }
    }
  }
  return runs;
}
} // namespace

bool
HoldsDicomLabels(const Path & path)
{
  std::string start(1024, '\0');
  std::ifstream(std::filesystem::is_regular_file(path) ? path : Path(), std::ios::binary)
    .read(start.data(), static_cast<std::streamsize>(start.size()));

  // The class is the first UID of the standard's own, in the meta header or else in the data set.
  const std::string family = "1.2.840.10008.5.1.4.1.1.";
  const size_t      found = start.find(family);
  if (found == std::string::npos || (start.compare(128, 4, "DICM") != 0 && start[0] != 2 && start[0] != 8))
  {
    return false;
  }
  const std::string rest = start.substr(found + family.size());
  const std::string kind = rest.substr(0, rest.find_first_not_of("0123456789."));
  return kind == "66.4" || kind == "66.7" || kind == "481.3";
}

std::unique_ptr<ImageFile>
PaintDicomLabels(const DicomLabels & labels, const ImageFile & image, bool resamples)
{
  Losses losses{ resamples, { labels.notices.begin(), labels.notices.end() } };
  for (const Segment & segment : labels.segments)
  {
    const bool isDrawn = !labels.frames.empty() || !segment.contours.empty();
    if (isDrawn && !segment.frameOfReference.empty() && !image.frameOfReference.empty() &&
        segment.frameOfReference != image.frameOfReference)
    {
      losses.Add(NameOf(segment) + " belongs to another frame of reference than the image");
    }
  }
  std::unique_ptr<SegmentRuns> runs =
    labels.frames.empty() ? PaintContours(labels, image.geometry, losses) : PaintFrames(labels, image.geometry, losses);
  runs->SortIntoLayers();
  runs->notices.assign(losses.notices.begin(), losses.notices.end());
  for (const Segment & segment : labels.segments)
  {
    runs->names[segment.label] = segment.name;
    runs->styles[segment.label] = segment.style;
  }
  return runs;
}
} // namespace itk::icseg::command
