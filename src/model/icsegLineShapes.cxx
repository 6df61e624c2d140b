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
#include "model/icsegLineShapes.h"

#include <cmath>
#include <functional>

namespace itk::icseg
{
namespace
{
/** The second differences over a lag, sorted. Those of flat runs are left out. */
std::vector<double>
SortedBends(const std::vector<SampleLine> & lines, int lag)
{
  // Any such share of the sample is as fair as the whole, whatever its order.
  constexpr uint64_t  Share = 8;
  std::vector<double> bends;
  for (const SampleLine & line : lines)
  {
    for (int index = lag; line.rank % Share == 0 && index + lag < SampleLine::Length; ++index)
    {
      const double bend = line.values[index - lag] + line.values[index + lag] - 2 * line.values[index];
      bends.insert(bends.end(), std::abs(bend) > 0 ? 1 : 0, bend);
    }
  }
  std::sort(bends.begin(), bends.end());
  return bends;
}

double
At(const std::vector<double> & sorted, double share)
{
  return sorted[static_cast<size_t>(share * static_cast<double>(sorted.size()))];
}
} // namespace

double
EdgeWidth(const std::vector<SampleLine> & lines)
{
  constexpr int                          Reach = 3;
  std::vector<std::pair<double, double>> edges;
  for (const SampleLine & line : lines)
  {
    const auto rise = [&](int index, int reach) {
      return std::abs(line.values[index + 1 + reach] - line.values[index - reach]);
    };
    int steepest = Reach;
    for (int index = Reach; index + 1 + Reach < SampleLine::Length; ++index)
    {
      steepest = rise(index, 0) > rise(steepest, 0) ? index : steepest;
    }
    if (const double width = rise(steepest, Reach) / rise(steepest, 0); std::isfinite(width + rise(steepest, 1)))
    {
      edges.emplace_back(rise(steepest, 1), width);
    }
  }
  if (edges.empty())
  {
    return 1.0;
  }

  // Noise makes all but the highest tenth.
  const auto highest = edges.begin() + static_cast<ptrdiff_t>(edges.size() / 10 + 1);
  std::nth_element(edges.begin(), highest - 1, edges.end(), std::greater<>());
  const auto middle = edges.begin() + (highest - edges.begin()) / 2;
  std::nth_element(edges.begin(), middle, highest, [](const auto & a, const auto & b) { return a.second < b.second; });
  return middle->second;
}

std::optional<double>
NoiseAmongThinLines(const std::vector<SampleLine> & lines)
{
  // The intensity of speckle, which is the most lopsided noise, reaches about half of this.
  constexpr double          Lopsided = 0.25;
  constexpr size_t          FewestBends = 2000;
  const std::vector<double> wide = SortedBends(lines, 3);
  if (wide.size() < FewestBends ||
      std::abs(At(wide, 0.1) + At(wide, 0.9) - 2 * At(wide, 0.5)) <= Lopsided * (At(wide, 0.9) - At(wide, 0.1)))
  {
    return std::nullopt;
  }

  // Between its quartiles, the bend of white noise spans 1.35 times the root of 6 sigmas.
  const std::vector<double> fine = SortedBends(lines, 1);
  return fine.empty() ? std::nullopt : std::optional((At(fine, 0.75) - At(fine, 0.25)) / 3.3);
}
} // namespace itk::icseg
