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
#ifndef icsegSumGraph_h
#define icsegSumGraph_h

#include "support/icsegDisjointSets.h"
#include "support/icsegKeyTable.h"

namespace itk::icseg
{
/** Renames the ends of each edge, drops those within one part, and adds up those that have become parallel.
 * Edges are too heavy to sort, so a table finds them. */
template <typename TEdge>
void
MergeEdgesInPlace(std::vector<TEdge> & edges, const std::vector<uint32_t> & partOf)
{
  for (TEdge & edge : edges)
  {
    edge.a = partOf[edge.a];
    edge.b = partOf[edge.b];
  }
  KeyTable placeOfPair;
  placeOfPair.Clear(edges.size() / 2);
  uint32_t kept = 0;
  for (size_t index = 0; index < edges.size(); ++index)
  {
    constexpr size_t Ahead = 16;
    const TEdge &    later = edges[std::min(index + Ahead, edges.size() - 1)];
    placeOfPair.Expect(KeyTable::PairKey(later.a, later.b));
    TEdge & edge = edges[index];
    if (edge.a == edge.b)
    {
      continue;
    }
    if (const uint32_t place = placeOfPair.Insert(KeyTable::PairKey(edge.a, edge.b), kept); place < kept)
    {
      edges[place].Merge(edge);
    }
    else if (kept++ < index)
    {
      edges[place] = std::move(edge);
    }
  }
  edges.resize(kept);
}

/** Sums of a task's own choice that go with a RegionGraph: sums for each region and for each edge.
 *
 * Both types have Merge(), and an edge has the ends `a` and `b`. */
template <typename TNode, typename TEdge>
struct SumGraph
{
  /** The graph with each group made one part. */
  SumGraph
  Merged(const Grouping & groups) &&
  {
    SumGraph result{ std::vector<TNode>(groups.count), {} };
    for (size_t part = 0; part < nodes.size(); ++part)
    {
      result.nodes[groups.groupOf[part]].Merge(nodes[part]);
    }
    result.edges = std::move(edges);
    MergeEdgesInPlace(result.edges, groups.groupOf);
    return result;
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(nodes, edges);
  }

  std::vector<TNode> nodes;
  std::vector<TEdge> edges;
};
} // namespace itk::icseg

#endif
