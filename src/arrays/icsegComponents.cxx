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
#include "arrays/icsegComponents.h"

#include "support/icsegDisjointSets.h"

namespace itk::icseg
{

std::vector<uint64_t>
Components::Sizes() const
{
  std::vector<uint64_t> sizes(count + 1);
  for (const uint32_t label : values)
  {
    ++sizes[label];
  }
  return sizes;
}

void
Components::Keep(const std::vector<bool> & isKept)
{
  std::vector<uint32_t> numbers(isKept.size());
  count = 0;
  for (size_t label = 1; label < isKept.size(); ++label)
  {
    numbers[label] = isKept[label] ? ++count : 0;
  }
  std::transform(values.begin(), values.end(), values.begin(), [&](uint32_t label) { return numbers[label]; });
}

Components
ConnectedComponents(const Mask & mask, bool areSet)
{
  // Runs are labelled first, and then merged across rows.
  Components pieces(mask.grid);
  for (size_t first = 0, width = mask.grid.size[0]; first < mask.size(); first += width)
  {
    bool wasIn = false;
    for (size_t cell = first; cell < first + width; ++cell)
    {
      const bool isIn = (mask[cell] != 0) == areSet;
      pieces.count += isIn && !wasIn;
      pieces[cell] = isIn ? pieces.count : 0;
      wasIn = isIn;
    }
  }
  DisjointSets                  runs(pieces.count + 1);
  std::pair<uint32_t, uint32_t> latest;
  pieces.ForEachFace([&](size_t cell, size_t neighbour, int axis) {
    if (const std::pair pair(pieces[cell], pieces[neighbour]);
        axis > 0 && pair != latest && pair.first != 0 && pair.second != 0)
    {
      runs.Merge(pair.first, pair.second);
      latest = pair;
    }
  });
  const Grouping groups = runs.Groups();
  std::transform(pieces.values.begin(), pieces.values.end(), pieces.values.begin(), [&](uint32_t run) {
    return groups.groupOf[run];
  });
  pieces.count = groups.count - 1;
  return pieces;
}

Components
WatershedOfPeaks(const Field & heights, const Mask & mask)
{
  // Of equal heights the earlier cell is the higher, so that a plateau has few peaks.
  std::vector<uint32_t> next = Grouping::Apart(mask.size()).groupOf;
  std::vector<float>    highest = heights.values;
  mask.ForEachFace([&](size_t cell, size_t later, int) {
    if ((mask[cell] & mask[later]) == 0)
    {
      return;
    }
    const auto [lower, higher] = heights[cell] >= heights[later] ? std::pair(later, cell) : std::pair(cell, later);
    if (heights[higher] >= highest[lower])
    {
      highest[lower] = heights[higher];
      next[lower] = static_cast<uint32_t>(higher);
    }
  });

  Components hills(mask.grid);
  for (uint32_t cell = 0; cell < mask.size(); ++cell)
  {
    if (mask[cell] == 0)
    {
      continue;
    }
    uint32_t known = cell;
    while (hills[known] == 0 && next[known] != known)
    {
      known = next[known];
    }
    const uint32_t label = hills[known] == 0 ? ++hills.count : hills[known];
    for (uint32_t climber = cell; hills[climber] == 0; climber = next[climber])
    {
      hills[climber] = label;
    }
  }
  return hills;
}

} // namespace itk::icseg
