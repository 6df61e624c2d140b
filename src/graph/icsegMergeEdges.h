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
#ifndef icsegMergeEdges_h
#define icsegMergeEdges_h

#include "support/icsegDisjointSets.h"
#include "support/icsegParts.h"
#include "support/icsegScratch.h"

#include <array>
#include <utility>

namespace itk::icseg
{
namespace contraction
{
/** Moves the edges between groups to the front, with the lower group as `a`, and returns their number. */
template <typename TEdge>
uint32_t
Rename(TEdge * edges, size_t count, const Grouping & groups)
{
  uint32_t kept = 0;
  for (size_t index = 0; index < count; ++index)
  {
    TEdge edge = edges[index];
    const auto [a, b] = Ordered(groups.groupOf[edge.a], groups.groupOf[edge.b]);
    edges[kept] = std::move(edge);
    edges[kept].a = a;
    edges[kept].b = b;
    kept += a != b;
  }
  return kept;
}

/** Writes the sums of parallel edges, which come sorted by `a`, and returns their number. `sums` needs a spare place.
 * `afterLatestTo` has a zero for each node. */
template <typename TEdge>
uint32_t
AddUp(const TEdge * sorted, size_t count, uint32_t * afterLatestTo, TEdge * sums)
{
  // Each edge is written as a new one, and added to its parallel or else to the spare place. So no branch is needed.
  uint32_t kept = 0;
  uint32_t bucket = 0;
  uint32_t bucketEnd = 0;
  for (size_t index = 0; index < count; ++index)
  {
    const TEdge & edge = sorted[index];
    bucket += (kept - bucket) & -uint32_t{ std::exchange(bucketEnd, edge.a) != edge.a };
    uint32_t & afterLatest = afterLatestTo[edge.b];
    const bool isNew = afterLatest <= bucket;
    sums[kept] = edge;
    kept += isNew;
    afterLatest += (kept - afterLatest) & -uint32_t{ isNew };
    sums[afterLatest - !isNew].Merge(edge);
  }
  return kept;
}
} // namespace contraction

/** Renames the ends of each edge, drops those inside a group, and adds up those that have become parallel.
 * Their number must fit 32 bits.
 *
 * A stable counting sort by the lower end brings parallel edges into one bucket, where an array can find them. */
template <typename TEdge>
void
MergeEdges(std::vector<TEdge> & edges,
           const Grouping &     groups,
           Scratch<TEdge> &     scratch,
           const Executor &     executor = {})
{
  // Each part has a count for every group, and one thread sums them all.
  constexpr size_t      MostParts = 8;
  const Parts           parts(executor, edges.size(), MostParts);
  std::vector<uint32_t> positions(parts.size() * groups.count);
  const auto            positionsOf = [&](size_t part) { return positions.data() + part * groups.count; };

  std::array<uint32_t, MostParts> kept{};
  parts.ForEach([&](size_t part) {
    TEdge * const own = edges.data() + parts.Begin(part);
    kept[part] = contraction::Rename(own, parts.Begin(part + 1) - parts.Begin(part), groups);
    std::for_each(own, own + kept[part], [counts = positionsOf(part)](const TEdge & edge) { ++counts[edge.a]; });
  });

  uint32_t total = 0;
  for (uint32_t group = 0; group < groups.count; ++group)
  {
    for (size_t part = 0; part < parts.size(); ++part)
    {
      total += std::exchange(positionsOf(part)[group], total);
    }
  }
  std::array<uint32_t, MostParts + 1> cuts{};
  for (size_t part = 1; part <= parts.size(); ++part)
  {
    const uint32_t * const bucket = std::lower_bound(positionsOf(0), positionsOf(1), total * part / parts.size());
    cuts[part] = bucket < positionsOf(1) ? *bucket : total;
  }

  TEdge * const sorted = scratch.RoomFor(total);
  parts.ForEach([&](size_t part) {
    uint32_t * const    next = positionsOf(part);
    const TEdge * const own = edges.data() + parts.Begin(part);
    std::for_each(own, own + kept[part], [&](const TEdge & edge) { new (sorted + next[edge.a]++) TEdge(edge); });
    std::fill_n(next, groups.count, 0);
  });

  edges.resize(std::max(edges.size(), total + parts.size()));
  const auto sumsOf = [&](size_t part) { return edges.data() + cuts[part] + part; };
  parts.ForEach([&](size_t part) {
    kept[part] = contraction::AddUp(sorted + cuts[part], cuts[part + 1] - cuts[part], positionsOf(part), sumsOf(part));
  });
  TEdge * end = sumsOf(0) + kept[0];
  for (size_t part = 1; part < parts.size(); ++part)
  {
    end = std::move(sumsOf(part), sumsOf(part) + kept[part], end);
  }
  edges.resize(end - edges.data());
}
} // namespace itk::icseg

#endif
