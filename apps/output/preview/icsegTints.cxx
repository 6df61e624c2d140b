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
#include "output/preview/icsegTints.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace itk::icseg::command
{
namespace
{
constexpr int NumberOfHues = 36;
constexpr int Stride = 13;

Colour
ColourOf(int hue)
{
  Colour colour{};
  for (int channel = 0; channel < 3; ++channel)
  {
    const double sector = std::fmod(5 - 2 * channel + 6.0 * hue / NumberOfHues, 6.0);
    colour[channel] = 1 - 0.9 * std::clamp(std::min(sector, 4 - sector), 0.0, 1.0);
  }
  return colour;
}
} // namespace

Colour
AnyTint(uint32_t label)
{
  return ColourOf(static_cast<int>(label % NumberOfHues * Stride % NumberOfHues));
}

std::map<uint32_t, Colour>
ChooseTints(const std::map<uint32_t, std::set<uint32_t>> & neighbours, const std::map<uint32_t, uint64_t> & areas)
{
  std::vector<std::pair<uint64_t, uint32_t>> byArea;
  byArea.reserve(areas.size());
  for (const auto & [label, area] : areas)
  {
    byArea.emplace_back(area, label);
  }
  std::sort(byArea.rbegin(), byArea.rend());

  // The largest choose first. Each starts from another hue, and takes the first that is far enough from its
  // neighbours'.
  constexpr int              Blue = 22;
  constexpr int              FarEnough = NumberOfHues / 6;
  std::map<uint32_t, int>    hues;
  std::map<uint32_t, Colour> tints;
  // A few labels can all differ, so that twins such as the kidneys are told apart.
  constexpr size_t   FewLabels = 12;
  std::set<uint32_t> all;
  std::for_each(areas.begin(), areas.end(), [&](const auto & entry) { all.insert(entry.first); });
  for (const auto & [area, label] : byArea)
  {
    std::pair<int, int> best{ -1, 0 };
    for (size_t attempt = 0; attempt < NumberOfHues && best.first < FarEnough; ++attempt)
    {
      const auto hue = static_cast<int>((Blue + (hues.size() + attempt) * Stride) % NumberOfHues);
      int        distance = NumberOfHues;
      for (const uint32_t neighbour : areas.size() <= FewLabels ? all : neighbours.at(label))
      {
        const int apart = hues.count(neighbour) > 0 ? std::abs(hue - hues[neighbour]) : NumberOfHues / 2;
        distance = std::min({ distance, apart, NumberOfHues - apart });
      }
      best = distance > best.first ? std::pair(distance, hue) : best;
    }
    tints[label] = ColourOf(hues[label] = best.second);
  }
  return tints;
}
} // namespace itk::icseg::command
