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
#ifndef icsegGathering_h
#define icsegGathering_h

#include "graph/icsegSumGraph.h"
#include "support/icsegParts.h"
#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** Moves one list out of each tile, and merges them. `adapt(tile, list)` is called for each first. */
template <typename TTile, typename TListOf, typename TAdapt>
auto
Concatenated(std::vector<TTile> & tiles, TListOf listOf, TAdapt adapt)
{
  size_t count = 0;
  for (TTile & tile : tiles)
  {
    count += listOf(tile).size();
  }
  std::decay_t<decltype(listOf(tiles.front()))> all;
  all.reserve(count);
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    auto own = std::move(listOf(tiles[tile]));
    adapt(tile, own);
    all.insert(all.end(), std::make_move_iterator(own.begin()), std::make_move_iterator(own.end()));
  }
  return all;
}

/** Numbers the ends of a tile's edges across the image. */
template <typename TEdge>
void
Renumber(std::vector<TEdge> & edges, size_t tile, const PieceMap & map)
{
  // The tile itself comes before its sides.
  std::array<uint32_t, 1 + NumberOfSides> firsts{ map.firstPiece[tile] };
  for (int side = 0; side < NumberOfSides; ++side)
  {
    firsts[1 + side] = map.firstPiece[map.lattice.EarlierNeighbour(tile, side).value_or(tile)];
  }
  for (TEdge & edge : edges)
  {
    edge.a += firsts.front();
    edge.b = firsts[1 + TilePieces::SideOf(edge.b)] + TilePieces::PieceOf(edge.b);
  }
}

/** Moves the tiles' nodes and edges into one list of each, with the pieces numbered as in `map`. */
template <typename TTile, typename TNodesOf, typename TEdgesOf>
auto
GatherLists(std::vector<TTile> & tiles,
            TNodesOf             nodesOf,
            TEdgesOf             edgesOf,
            const PieceMap &     map,
            const Executor &     executor)
{
  std::pair<std::decay_t<decltype(nodesOf(tiles.front()))>, std::decay_t<decltype(edgesOf(tiles.front()))>> all;
  SideBySide(
    executor,
    size_t{ map.firstPiece.back() } * NumberOfSides,
    [&] { all.second = Concatenated(tiles, edgesOf, [&](size_t tile, auto & own) { Renumber(own, tile, map); }); },
    [&] { all.first = Concatenated(tiles, nodesOf, [](size_t, auto &) {}); });
  return all;
}

/** One graph from the sums that a step took in each tile. */
template <typename TNode, typename TEdge>
SumGraph<TNode, TEdge>
Gather(std::vector<SumGraph<TNode, TEdge>> & tiles, const PieceMap & map, const Executor & executor)
{
  auto [nodes, edges] = GatherLists(
    tiles,
    [](auto & own) -> auto & { return own.nodes; },
    [](auto & own) -> auto & { return own.edges; },
    map,
    executor);
  return { std::move(nodes), std::move(edges) };
}
} // namespace itk::icseg

#endif
