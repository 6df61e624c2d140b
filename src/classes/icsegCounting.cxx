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
#include "classes/icsegCounting.h"

#include "classes/icsegTissueRule.h"
#include "superpixels/icsegSuperpixels.h"

#include <tuple>

namespace itk::icseg
{
namespace
{

/** Tissues that never touch have no edge to judge by. They are one if noise would blur their levels together. */
Grouping
MergeAlikeThatNeverTouch(const ShapeGraph & slices, Grouping tissues)
{
  constexpr double                                    AlikeWithinSigmas = 3;
  std::vector<std::tuple<double, uint32_t, uint32_t>> pairs;
  for (uint32_t b = 0; b < slices.nodes.size(); ++b)
  {
    for (uint32_t a = 0; a < b; ++a)
    {
      pairs.emplace_back(std::sqrt(slices.nodes[a].fit.level.SquaredDistance(slices.nodes[b].fit.level)), a, b);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  for (const auto & [distance, a, b] : pairs)
  {
    const std::pair<uint32_t, uint32_t> ends = std::minmax(tissues.groupOf[a], tissues.groupOf[b]);
    const auto                          touches = [&](const EdgeSums & edge) {
      return ends == std::pair<uint32_t, uint32_t>(std::minmax(tissues.groupOf[edge.a], tissues.groupOf[edge.b]));
    };
    if (distance < AlikeWithinSigmas && ends.first != ends.second &&
        std::none_of(slices.edges.begin(), slices.edges.end(), touches))
    {
      DisjointSets merged(tissues.count);
      merged.Merge(ends.first, ends.second);
      tissues.Regroup(merged.Groups());
    }
  }
  return tissues;
}

} // namespace

size_t
CountTissues(const Partition & slices, PassRunner & runner)
{
  auto [pieces, shapes] = CutIntoSuperpixels(runner, slices, { Watershed::BeyondNoise, 0, false });
  const ShapeGraph sliceShapes = std::move(shapes).Merged(pieces.graph.Origins());
  return MergeAlikeThatNeverTouch(sliceShapes, MergeIntoTissues(sliceShapes).At(1.0)).count;
}

} // namespace itk::icseg
