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
#include "model/icsegCoarseField.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
struct Stop
{
  int64_t lower;
  int64_t upper;
  float   share;
};

ICSEG_VECTORISED void
Mix(const float * from, const float * to, float share, int64_t count, float * __restrict mixed)
{
  for (int64_t index = 0; index < count; ++index)
  {
    mixed[index] = from[index] + share * (to[index] - from[index]);
  }
}
} // namespace

void
CoarseField::Fill(const Box & box, std::vector<float> & output) const
{
  std::array<std::vector<Stop>, NumberOfAxes> stops;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    for (int64_t pixel = box.begin[axis]; pixel < box.end[axis]; ++pixel)
    {
      const double place = std::clamp((static_cast<double>(pixel) + 0.5) / static_cast<double>(factors[axis]) - 0.5,
                                      0.0,
                                      static_cast<double>(size[axis] - 1));
      const auto   lower = static_cast<int64_t>(place);
      stops[axis].push_back(
        { lower, std::min(lower + 1, size[axis] - 1), static_cast<float>(place - static_cast<double>(lower)) });
    }
  }

  // Rows of cells become rows of pixels, those become slices, and those the box.
  const int64_t      width = box.Extent(0);
  const int64_t      area = width * box.Extent(1);
  const int64_t      firstRow = stops[1].front().lower;
  const int64_t      firstSlice = stops[2].front().lower;
  std::vector<float> rows(width * (stops[1].back().upper + 1 - firstRow));
  std::vector<float> slices(area * (stops[2].back().upper + 1 - firstSlice));
  for (int64_t z = firstSlice; z <= stops[2].back().upper; ++z)
  {
    for (int64_t y = firstRow; y <= stops[1].back().upper; ++y)
    {
      const float * cells = &values[(z * size[1] + y) * size[0]];
      std::transform(stops[0].begin(), stops[0].end(), &rows[(y - firstRow) * width], [cells](const Stop & x) {
        return cells[x.lower] + x.share * (cells[x.upper] - cells[x.lower]);
      });
    }
    float * next = &slices[(z - firstSlice) * area];
    for (const Stop & y : stops[1])
    {
      Mix(&rows[(y.lower - firstRow) * width], &rows[(y.upper - firstRow) * width], y.share, width, next);
      next += width;
    }
  }
  output.resize(box.NumberOfPixels());
  float * next = output.data();
  for (const Stop & z : stops[2])
  {
    Mix(&slices[(z.lower - firstSlice) * area], &slices[(z.upper - firstSlice) * area], z.share, area, next);
    next += area;
  }
}
} // namespace itk::icseg
