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
#include "objects/icsegBlockMerging.h"

#include "objects/icsegObjectRule.h"
#include "passes/icsegGathering.h"

namespace itk::icseg
{
namespace
{
int64_t
TilesPerSide(const Lattice & lattice)
{
  return lattice.GetGrid().Dimension() == NumberOfAxes ? 4 : 16;
}

/** The first tile of a tile's block. */
size_t
BlockOf(const Lattice & lattice, size_t tile)
{
  Coordinates position = lattice.Position(tile);
  std::for_each(position.begin(), position.end(), [&](int64_t & index) { index -= index % TilesPerSide(lattice); });
  return static_cast<size_t>(lattice.Positions().Offset(position));
}

struct Block
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(superpixels, partOf, shapes);
  }

  std::vector<uint32_t> superpixels; ///< Those in it, and those beyond that it has edges with.
  std::vector<uint32_t> partOf;      ///< For each of those.
  ShapeGraph            shapes;      ///< By part.
};

/** With each superpixel as a part. */
Block
ReadBlock(const Labelling & superpixels, size_t first)
{
  const PieceMap & map = *superpixels.pieces;
  Block            block;
  KeyTable         placeOfSuperpixel;
  placeOfSuperpixel.Clear();
  const auto placeOf = [&](uint32_t piece) {
    return placeOfSuperpixel.InsertLazily(superpixels.regionOfPiece[piece], [&] {
      block.superpixels.push_back(superpixels.regionOfPiece[piece]);
      block.shapes.nodes.emplace_back();
      return static_cast<uint32_t>(block.superpixels.size() - 1);
    });
  };
  Box tiles = Box::OfRun(map.lattice.Position(first), 1);
  std::for_each(tiles.end.begin(), tiles.end.end(), [&](int64_t & end) { end += TilesPerSide(map.lattice) - 1; });
  tiles.Intersection(map.lattice.Positions()).ForEachPixel([&](const Coordinates & position) {
    const auto tile = static_cast<size_t>(map.lattice.Positions().Offset(position));
    ShapeGraph own;
    Unpack(std::exchange((*map.notes)[tile], {}), own);
    for (uint32_t piece = 0; piece < own.nodes.size(); ++piece)
    {
      const uint32_t place = placeOf(map.firstPiece[tile] + piece);
      block.shapes.nodes[place].Merge(own.nodes[piece]);
    }
    Renumber(own.edges, tile, map);
    for (EdgeSums & edge : own.edges)
    {
      edge.a = placeOf(edge.a);
      edge.b = placeOf(edge.b);
      block.shapes.edges.push_back(std::move(edge));
    }
  });
  block.partOf = Grouping::Apart(block.superpixels.size()).groupOf;
  MergeEdgesInPlace(block.shapes.edges, block.partOf);
  return block;
}

struct BlockMerging : StepOf<BlockMerging, Step, PerTile<Block>>
{
  static constexpr std::string_view Name = "merge superpixels";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(isShared, halo);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { false, false, halo };
  }

  bool
  ReadsNotes() const override
  {
    return true;
  }

  void
  Visit(const TileContext & context) override
  {
    if (BlockOf(context.pass.lattice, context.index) != context.index)
    {
      return;
    }
    Block & block = ResultsIn(context.outcome).tiles[context.index] = ReadBlock(context.pass.previous, context.index);
    ShapeGraph &   shapes = block.shapes;
    const Grouping parts =
      shapes.edges.empty() ? Grouping::Apart(block.superpixels.size()) : PartsOf(block, context.pass.lattice.GetGrid());
    for (const EdgeSums & edge : shapes.edges)
    {
      if (parts.groupOf[edge.a] == parts.groupOf[edge.b])
      {
        shapes.nodes[edge.a].Dissolve(edge.area, edge.logSlopes);
      }
    }
    shapes = std::move(shapes).Merged(parts);
    shapes.edges.shrink_to_fit();
    block.partOf = parts.groupOf;
  }

  Grouping
  PartsOf(const Block & block, const Grid & grid) const
  {
    // Edges with superpixels that must wait still count towards outlines. Any node can stand in for one beyond.
    const std::vector<NodeSums> & own = block.shapes.nodes;
    std::vector<NodeSums>         nodes(own.size());
    const auto                    isBeyond = [](const NodeSums & interior) { return interior.fit.weight == 0; };
    std::replace_copy_if(own.begin(), own.end(), nodes.begin(), isBeyond, own.front());
    ObjectRule rule(std::move(nodes), block.shapes.edges, grid);

    const auto waits = [&](uint32_t place) { return isShared[block.superpixels[place]] != 0 || isBeyond(own[place]); };
    std::vector<EdgeSums> edges;
    std::copy_if(block.shapes.edges.begin(),
                 block.shapes.edges.end(),
                 std::back_inserter(edges),
                 [&](const EdgeSums & edge) { return !waits(edge.a) && !waits(edge.b); });

    // Larger parts would often find their best partner in another block.
    constexpr double Largest = 1 << 15;
    return MergeInRounds(rule, edges, ObjectRule::CertainStrength, {}, [] {}, { Pace().factor, Largest });
  }

  std::vector<uint8_t> isShared; ///< By superpixel: whether it lies in several blocks.
  int                  halo{};
};

std::vector<uint8_t>
SharedAmongBlocks(const Labelling & superpixels, size_t numberOfSuperpixels)
{
  const PieceMap &     map = *superpixels.pieces;
  std::vector<uint8_t> isShared(numberOfSuperpixels);
  std::vector<size_t>  blockOf(numberOfSuperpixels, SIZE_MAX);
  for (size_t tile = map.firstPiece.size(), end = superpixels.regionOfPiece.size(); tile-- > 0;
       end = map.firstPiece[tile])
  {
    const size_t block = BlockOf(map.lattice, tile);
    for (size_t piece = map.firstPiece[tile]; piece < end; ++piece)
    {
      const uint32_t superpixel = superpixels.regionOfPiece[piece];
      const size_t   earlier = std::exchange(blockOf[superpixel], block);
      isShared[superpixel] |= uint8_t{ earlier != SIZE_MAX && earlier != block };
    }
  }
  return isShared;
}
} // namespace

std::pair<Grouping, ShapeGraph>
MergeInBlocks(PassRunner & runner, const Labelling & superpixels, size_t numberOfSuperpixels)
{
  const PassContext pass = runner.PassOn(superpixels);
  BlockMerging      step;
  step.isShared = SharedAmongBlocks(superpixels, numberOfSuperpixels);
  step.halo = static_cast<int>(TilesPerSide(pass.lattice) * Lattice::TileSide(runner.GetGrid()));
  const Outcome outcome = runner.Pass(step, pass);

  // The blocks' parts are laid end to end. Those that have a superpixel in common are one.
  ShapeGraph            all;
  std::vector<uint32_t> partOf(numberOfSuperpixels, UINT32_MAX);
  std::vector<Block> &  blocks = BlockMerging::ResultsIn(outcome).tiles;
  DisjointSets same(std::accumulate(blocks.begin(), blocks.end(), size_t{}, [](size_t sum, const Block & block) {
    return sum + block.shapes.nodes.size();
  }));
  for (Block & held : blocks)
  {
    Block      block = std::move(held);
    const auto first = static_cast<uint32_t>(all.nodes.size());
    for (size_t place = 0; place < block.superpixels.size(); ++place)
    {
      uint32_t & part = partOf[block.superpixels[place]];
      part = std::min(part, first + block.partOf[place]);
      same.Merge(part, first + block.partOf[place]);
    }
    std::move(block.shapes.nodes.begin(), block.shapes.nodes.end(), std::back_inserter(all.nodes));
    for (EdgeSums & edge : block.shapes.edges)
    {
      edge.a += first;
      edge.b += first;
      all.edges.push_back(std::move(edge));
    }
  }
  const Grouping groups = same.Groups();
  Grouping       parts{ std::move(partOf), 0 };
  parts.Regroup(groups);
  return { std::move(parts), std::move(all).Merged(groups) };
}

} // namespace itk::icseg
