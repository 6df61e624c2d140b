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
#include "model/icsegEnlargement.h"

#include <cmath>
#include <functional>
#include <numeric>

namespace itk::icseg
{

namespace
{
using Lines = std::vector<const SampleLine::Values *>;

/** How straight the lines run at every so many pixels, from the best start. It is near 0 between the original pixels.
 */
double
LeastBending(const Lines & lines, int period)
{
  double sum = 0.0;
  for (const SampleLine::Values * line : lines)
  {
    std::array<double, SampleLine::Length> bends{};
    std::array<double, SampleLine::Length> counts{};
    for (int index = 1; index + 1 < SampleLine::Length; ++index)
    {
      bends[index % period] += std::abs((*line)[index - 1] + (*line)[index + 1] - 2 * (*line)[index]);
      ++counts[index % period];
    }
    std::transform(bends.begin(), bends.begin() + period, counts.begin(), bends.begin(), std::divides<>());
    const double total = std::accumulate(bends.begin(), bends.end(), 0.0);
    sum += total > 0 ? period * *std::min_element(bends.begin(), bends.begin() + period) / total : 0.0;
  }
  return sum;
}

int64_t
EnlargementAlong(const Lines & lines)
{
  // By chance alone, a longer period does better, since it has more starts and fewer pixels.
  constexpr size_t FewestLines = 50;
  constexpr double FarBetter = 0.6;
  for (const int period : { 3, 4 })
  {
    if (lines.size() >= FewestLines && LeastBending(lines, period) < FarBetter * LeastBending(lines, period + 1))
    {
      return period;
    }
  }
  return 1;
}
} // namespace

Coordinates
EnlargementOf(const std::vector<SampleLine> & lines)
{
  std::array<Lines, NumberOfAxes> whole;
  for (const SampleLine & line : lines)
  {
    constexpr size_t EnoughLines = 1000;
    if (whole[line.axis].size() < EnoughLines &&
        std::isfinite(std::accumulate(line.values.begin(), line.values.end(), 0.0)))
    {
      whole[line.axis].push_back(&line.values);
    }
  }
  return { EnlargementAlong(whole[0]), EnlargementAlong(whole[1]), EnlargementAlong(whole[2]) };
}

} // namespace itk::icseg
