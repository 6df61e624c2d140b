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
#include "measures/icsegPeaks.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
ICSEG_VECTORISED void
AddDifferences(const double * __restrict from, const double * __restrict to, int64_t count, double * __restrict sums)
{
  for (int64_t x = 0; x < count; ++x)
  {
    sums[x] += to[x] - from[x];
  }
}
} // namespace

Ball::Ball(const Geometry & geometry)
{
  constexpr double RadiusInMillimetres = 6.2035049;
  constexpr double LongestReach = 64;
  constexpr double LongestStrideInMillimetres = 0.7;
  if (geometry.millimetresPerUnit == 0 || geometry.grid.Dimension() < NumberOfAxes)
  {
    return;
  }
  const double radius = RadiusInMillimetres / geometry.millimetresPerUnit;
  const auto & [a, b, c] = geometry.axes;
  const std::array normals{ Cross(b, c), Cross(c, a), Cross(a, b) };
  Box              around{ {}, { 1, 1, 1 } };
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const double pixels = radius * std::sqrt(Dot(normals[axis], normals[axis])) / std::abs(geometry.Determinant()) /
                          geometry.grid.spacing[axis];
    if (pixels > LongestReach)
    {
      return;
    }
    around.end[axis] += static_cast<int64_t>(pixels);
    around.begin[axis] -= static_cast<int64_t>(pixels);
    stride[axis] =
      std::max<int64_t>(static_cast<int64_t>(pixels * LongestStrideInMillimetres / RadiusInMillimetres), 1);
  }
  reach = { -around.begin[0], -around.begin[1], -around.begin[2] };
  around.ForEachRow([&](const Coordinates & start) {
    Box row;
    Box::OfRun(start, around.Extent(0)).ForEachPixel([&](const Coordinates & pixel) {
      Point offset{};
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        offset = Moved(offset, geometry.axes[axis], static_cast<double>(pixel[axis]) * geometry.grid.spacing[axis]);
      }
      row = Dot(offset, offset) <= radius * radius ? row.Hull(Box::OfRun(pixel, 1)) : row;
    });
    rows.insert(rows.end(), row.Empty() ? 0 : 1, row);
  });
}

void
BallMeans::Read(const Ball & ball, const Box & tile, const Grid & grid, const SlabWindow & image, int component)
{
  const Box padded = tile.Padded(ball.reach);
  const Box held = padded.Intersection(grid.Whole());
  m_Box = padded;
  ++m_Box.end[0];
  m_Sums.assign(m_Box.NumberOfPixels(), 0.0);
  m_Counts.assign(m_Sums.size(), 0.0);
  double present = 0;
  image.ForEachRow(held, [&, stride = image.NumberOfComponents()](const Coordinates & start, const auto * pixels) {
    double * sums = &m_Sums[m_Box.Offset(start)];
    double * counts = &m_Counts[m_Box.Offset(start)];
    double   sum = 0;
    double   count = 0;
    for (int64_t x = 0; x < padded.end[0] - start[0]; ++x)
    {
      const double value = x < held.Extent(0) ? static_cast<double>(pixels[x * stride + component]) : NAN;
      sums[x + 1] = sum += std::isfinite(value) ? value : 0.0;
      counts[x + 1] = count += std::isfinite(value) ? 1.0 : 0.0;
    }
    present += count;
  });
  m_HasGaps = present < static_cast<double>(padded.NumberOfPixels());
}

const std::vector<double> &
BallMeans::Along(const Ball & ball, const Coordinates & start, int64_t length)
{
  m_RowSums.assign(length, 0.0);
  m_RowCounts.assign(length, 0.0);
  const int64_t first = m_Box.Offset(start) - m_Box.Offset({});
  int64_t       whole = 0;
  for (const Box & row : ball.rows)
  {
    const int64_t from = first + m_Box.Offset(row.begin);
    AddDifferences(&m_Sums[from], &m_Sums[from + row.Extent(0)], length, m_RowSums.data());
    if (m_HasGaps)
    {
      AddDifferences(&m_Counts[from], &m_Counts[from + row.Extent(0)], length, m_RowCounts.data());
    }
    whole += row.Extent(0);
  }
  for (int64_t x = 0; x < length; ++x)
  {
    m_RowSums[x] /= m_HasGaps ? m_RowCounts[x] : static_cast<double>(whole);
  }
  return m_RowSums;
}
} // namespace itk::icseg
