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
#include "tiles/icsegCurrentLabels.h"

namespace itk::icseg
{
namespace
{
/** Calls `visit(runs, source, part, regionOf)` for each part of the tile and the layer around it whose labels are held
 * by one tile, `source`. */
template <typename TVisitor>
void
ForEachSource(const CurrentLabels & current, const Tile & tile, TVisitor && visit)
{
  if (!current.previous.pieces)
  {
    return;
  }
  const PieceMap & map = *current.previous.pieces;
  const auto       visitPrevious = [&](const Box & box) {
    for (const size_t source : map.lattice.TilesMeeting(box))
    {
      const Box sourceBox = map.lattice.TileBox(source);
      visit(map.RunsOf(source), sourceBox, sourceBox.Intersection(box), [&](uint16_t piece) -> uint64_t {
        return current.previous.regionOfPiece[map.firstPiece[source] + piece];
      });
    }
  };
  visitPrevious(tile.box);
  for (int side = 0; side < NumberOfSides; ++side)
  {
    const auto neighbour = current.lattice.EarlierNeighbour(current.index, side);
    if (!neighbour)
    {
      visitPrevious(tile.Beyond(side));
      continue;
    }
    const TilePieces & pieces = current.finished[*neighbour];
    visit(pieces.runs, current.lattice.TileBox(*neighbour), tile.Beyond(side), [&](uint16_t piece) {
      return pieces.graph.regions[piece].origin;
    });
  }
}

/** A piece's place in a table. Outside wraps around to the first. */
uint16_t
SlotOf(uint16_t piece)
{
  return static_cast<uint16_t>(piece + 1);
}
} // namespace

void
CurrentLabels::Paint(Tile & tile) const
{
  // A piece's label is looked up when it is first met.
  static constexpr int32_t Unknown = Tile::NoLabel - 1;
  std::vector<int32_t>     labelOf{ Tile::NoLabel }; // For Outside.
  ForEachSource(*this, tile, [&](const auto & runs, const Box & source, const Box & part, const auto & regionOf) {
    labelOf.resize(std::max(labelOf.size(), runs.size() + 1), Unknown); // Each piece has a run.
    uint16_t   lastKnown = 0;
    const auto lookUp = [&](uint16_t piece) {
      lastKnown = std::max(lastKnown, SlotOf(piece));
      return labelOf[SlotOf(piece)] = tile.LabelFor(regionOf(piece));
    };
    const auto paintRow = [&lookUp, known = labelOf.data(), labels = tile.labels.data(), width = part.Extent(0)](
                            const uint16_t * pieces, int64_t place) {
      for (int64_t x = 0; x < width; ++x)
      {
        // The inner loop calls nothing, so it stays in registers.
        for (; x < width && known[SlotOf(pieces[x])] != Unknown; ++x)
        {
          labels[place + x] = known[SlotOf(pieces[x])];
        }
        if (x < width)
        {
          labels[place + x] = lookUp(pieces[x]);
        }
      }
    };
    DecodeRows(runs, source, part, tile.padded, paintRow);
    std::fill_n(labelOf.begin() + 1, lastKnown, Unknown);
  });
}

std::optional<uint64_t>
CurrentLabels::SoleRegion(const Tile & tile) const
{
  uint64_t lowest = UINT64_MAX;
  uint64_t highest = 0;
  ForEachSource(*this, tile, [&](const auto & runs, const Box & source, const Box & part, const auto & regionOf) {
    DecodeRuns(runs, source, part, [&](const Coordinates &, int64_t, uint16_t piece) {
      if (piece != PieceRun::Outside)
      {
        lowest = std::min(lowest, regionOf(piece));
        highest = std::max(highest, regionOf(piece));
      }
    });
  });
  return lowest == highest ? std::optional(lowest) : std::nullopt;
}
} // namespace itk::icseg
