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
#include "model/icsegSurvey.h"

#include <iterator>

namespace itk::icseg
{
void
Range::Merge(const Range & other)
{
  minimum = std::min(minimum, other.minimum);
  maximum = std::max(maximum, other.maximum);
  smallestPositive = std::min(smallestPositive, other.smallestPositive);
  hasFractions = hasFractions || other.hasFractions;
}

void
Survey::Merge(Survey part)
{
  pixels += part.pixels;
  unevenPixels += part.unevenPixels;
  lonePixels += part.lonePixels;
  ranges.resize(std::max(ranges.size(), part.ranges.size()));
  for (size_t channel = 0; channel < part.ranges.size(); ++channel)
  {
    ranges[channel].Merge(part.ranges[channel]);
  }
  lines.reserve(part.lines.empty() ? 0 : 3 * NumberOfLines); // Untouched room is free, and growing is not.
  std::move(part.lines.begin(), part.lines.end(), std::back_inserter(lines));
  std::move(part.points.begin(), part.points.end(), std::back_inserter(points));
}

void
Survey::Finish()
{
  Trim();
  const auto byRank = [](const auto & a, const auto & b) { return a.rank < b.rank; };
  std::sort(points.begin(), points.end(), byRank);
  if (ranges.size() > 1) // One channel needs only quantiles.
  {
    std::sort(lines.begin(), lines.end(), byRank);
  }
}

void
Survey::Trim()
{
  lineRankLimit = std::min(lineRankLimit, KeepLowestRanks(lines, NumberOfLines));
  pointRankLimit = std::min(pointRankLimit, KeepLowestRanks(points, NumberOfPoints));
}
} // namespace itk::icseg
