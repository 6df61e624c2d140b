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
  constexpr int32_t    Unknown = Tile::NoLabel - 1;
  std::vector<int32_t> labelOf(MostPixelsPerTile + 1, Unknown);
  labelOf[SlotOf(PieceRun::Outside)] = Tile::NoLabel;
  ForEachSource(*this, tile, [&](const auto & runs, const Box & source, const Box & part, const auto & regionOf) {
    uint16_t lastKnown = 0;
    DecodeRows(runs, source, part, [&](const Coordinates & start, const uint16_t * pieces) {
      int32_t * const row = &tile.labels[tile.Index(start)];
      int32_t * const slots = labelOf.data();
      const int64_t   width = part.Extent(0);
      int32_t         lowest = 0;
      for (int64_t x = 0; x < width; ++x)
      {
        row[x] = slots[SlotOf(pieces[x])];
        lowest = std::min(lowest, row[x]);
      }
      for (int64_t x = 0; lowest == Unknown && x < width; ++x)
      {
        const uint16_t slot = SlotOf(pieces[x]);
        if (slots[slot] == Unknown)
        {
          slots[slot] = tile.LabelFor(regionOf(pieces[x]));
          lastKnown = std::max(lastKnown, slot);
        }
        row[x] = slots[slot];
      }
    });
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
