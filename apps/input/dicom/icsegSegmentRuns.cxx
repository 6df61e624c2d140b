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
#include "input/dicom/icsegSegmentRuns.h"

#include <tuple>
#include <utility>

namespace itk::icseg::command
{
SegmentRuns::SegmentRuns(const Geometry & grid)
{
  geometry = grid;
  type = ScalarType::UInt32;
  canStream = true;
  VerifyGeometry();
}

void
SegmentRuns::Spend(int64_t runs)
{
  constexpr int64_t MostRuns = int64_t{ 1 } << 25;
  if ((m_Spent += runs) > MostRuns)
  {
    throw Error("its contours or frames cross the rows of the image more than 2^25 times, which is the limit.");
  }
}

bool
SegmentRuns::Add(uint32_t label, const Box & box)
{
  const Box whole = geometry.grid.Whole();
  const Box part = box.Intersection(whole);
  part.ForEachRow([&, &runs = m_Segments[label].runs](const Coordinates & start) {
    Spend(1);
    runs.push_back({ whole.Offset(start), whole.Offset(start) + part.Extent(0) });
  });
  return box.Empty() || (part.begin == box.begin && part.end == box.end);
}

bool
SegmentRuns::Fill(uint32_t label, const std::vector<std::vector<Point>> & polygons, int axis, int64_t plane)
{
  const int along = axis == 0 ? 1 : 0;
  const int across = axis == 2 ? 1 : 2;
  // One pixel beyond the image is enough to tell that something was cut off.
  const auto firstPixelFrom = [this](double position, int direction) {
    return static_cast<int64_t>(
      std::ceil(std::clamp(position, -1.0, static_cast<double>(geometry.grid.size[direction] + 1))));
  };
  std::vector<std::pair<int64_t, int64_t>> crossings;
  for (const std::vector<Point> & polygon : polygons)
  {
    for (size_t corner = 0; corner < polygon.size(); ++corner)
    {
      const auto [a, b] = std::minmax(polygon[corner],
                                      polygon[(corner + 1) % polygon.size()],
                                      [across](const Point & p, const Point & q) { return p[across] < q[across]; });
      for (int64_t row = firstPixelFrom(a[across], across), end = firstPixelFrom(b[across], across); row < end; ++row)
      {
        Spend(1);
        const double share = (static_cast<double>(row) - a[across]) / (b[across] - a[across]);
        crossings.emplace_back(row, firstPixelFrom(a[along] + share * (b[along] - a[along]), along));
      }
    }
  }
  std::sort(crossings.begin(), crossings.end());
  bool isWithin = true;
  for (size_t index = 0; index + 1 < crossings.size(); index += 2)
  {
    Coordinates start{};
    start[axis] = plane;
    std::tie(start[across], start[along]) = crossings[index];
    Box span = Box::OfRun(start, 1);
    span.end[along] = crossings[index + 1].second;
    isWithin = Add(label, span) && isWithin;
  }
  return isWithin;
}

void
SegmentRuns::SortIntoLayers()
{
  constexpr int                           MostLayers = 64;
  std::vector<std::map<int64_t, int64_t>> taken; // The begin of each run, by its end.
  for (auto & [label, segment] : m_Segments)
  {
    // A frame may be given twice, and runs that touch become one.
    std::vector<Run> & runs = segment.runs;
    std::sort(runs.begin(), runs.end(), [](const Run & a, const Run & b) { return a.begin < b.begin; });
    for (const Run & run : std::exchange(runs, {}))
    {
      runs.insert(runs.end(), runs.empty() || runs.back().end < run.begin ? 1 : 0, run);
      runs.back().end = std::max(runs.back().end, run.end);
    }
    const auto isFree = [&runs](const std::map<int64_t, int64_t> & layer) {
      return std::all_of(runs.begin(), runs.end(), [&](const Run & run) {
        const auto next = layer.upper_bound(run.begin);
        return next == layer.end() || next->second >= run.end;
      });
    };
    segment.layer = static_cast<int>(std::find_if(taken.begin(), taken.end(), isFree) - taken.begin());
    if (segment.layer == MostLayers)
    {
      throw Error("its segments overlap in more than " + std::to_string(MostLayers) + " layers, which is the limit.");
    }
    layers = std::max(layers, segment.layer + 1);
    taken.resize(layers);
    std::for_each(runs.begin(), runs.end(), [&layer = taken[segment.layer]](const Run & run) {
      layer.emplace(run.end, run.begin);
    });
  }
}

void
SegmentRuns::Read(int /*volume*/, int64_t begin, int64_t end, char * pixels)
{
  const int64_t first = begin * geometry.grid.PixelsPerSlice();
  const int64_t last = end * geometry.grid.PixelsPerSlice();
  auto * const  labels = reinterpret_cast<uint32_t *>(pixels);
  std::fill(labels, labels + (last - first), 0);
  for (const auto & [label, segment] : m_Segments)
  {
    auto run = std::partition_point(
      segment.runs.begin(), segment.runs.end(), [first](const Run & each) { return each.end <= first; });
    for (; m_Layer.value_or(segment.layer) == segment.layer && run != segment.runs.end() && run->begin < last; ++run)
    {
      std::fill(labels + (std::max(run->begin, first) - first), labels + (std::min(run->end, last) - first), label);
    }
  }
}
} // namespace itk::icseg::command
