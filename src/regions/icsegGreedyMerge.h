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
#ifndef icsegGreedyMerge_h
#define icsegGreedyMerge_h

#include "graph/icsegRegionGraph.h"

namespace itk::icseg
{
/** The partitions met while merging the best pair of neighbours, until no two regions touch. */
struct MergePath
{
  /** The regions after the first `count` merges. */
  Grouping
  After(size_t count) const;

  std::vector<std::pair<uint32_t, uint32_t>> merges;
  std::vector<PathStep>                      steps; ///< One more than there are merges.
};

/** A merge changes the cost of every edge of the merged region, so a region with very many neighbours would make the
 * path quadratic, as would very many merges of nearly one cost. Up to this many of either, the order is exact unless
 * costs tie. Beyond it, edges are priced in batches. The criterion at each step is exact in any case. */
constexpr size_t ExactNeighbours = 1024;

/** What becomes of a long path once it has risen well above its lowest step. */
enum class Tail : uint8_t
{
  Careful,
  Quick, ///< In larger batches, if its order has already ceased to be exact.
  Omitted
};

/** Where the order of merges matters little, and speed more. */
constexpr size_t QuickNeighbours = 8;

/** The greedy search of Aue and Lee (2011). `poll` is called now and then, and may throw. */
MergePath
MergeGreedily(const RegionGraph &           graph,
              const NoiseLaw &              law,
              const Criterion &             criterion,
              size_t                        exactNeighbours,
              const std::function<void()> & poll,
              Tail                          tail = Tail::Careful,
              const Executor &              executor = {});
} // namespace itk::icseg

#endif
