#ifndef icsegCurrentLabels_h
#define icsegCurrentLabels_h

#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** The labels as they stand when a sweep reaches a tile. Neighbours that it has finished give their new ones. */
struct CurrentLabels
{
  /** Calls `visit(start, length, region)` for the tile and the layer around it. */
  template <typename TVisitor>
  void
  ForEachRun(const Tile & tile, TVisitor && visit) const
  {
    if (!previous.pieces)
    {
      return;
    }
    const auto visitPrevious = [&](const Box & box) { previous.ForEachRun(box, visit); };
    visitPrevious(tile.box);
    for (int side = 0; side < NumberOfSides; ++side)
    {
      const auto neighbour = lattice.EarlierNeighbour(index, side);
      if (!neighbour)
      {
        visitPrevious(tile.Beyond(side));
        continue;
      }
      const TilePieces & pieces = finished[*neighbour];
      DecodeRuns(pieces.runs,
                 lattice.TileBox(*neighbour),
                 tile.Beyond(side),
                 [&](const Coordinates & start, int64_t length, uint16_t piece) {
                   if (piece != PieceRun::Outside)
                   {
                     visit(start, length, pieces.graph.regions[piece].origin);
                   }
                 });
    }
  }

  void
  Paint(Tile & tile) const
  {
    ForEachRun(tile, [&tile](const Coordinates & start, int64_t length, uint64_t region) {
      std::fill_n(&tile.labels[tile.Index(start)], length, tile.LabelFor(region));
    });
  }

  /** The one region in and around the tile, if there is only one. */
  std::optional<uint64_t>
  SoleRegion(const Tile & tile) const
  {
    uint64_t lowest = UINT64_MAX;
    uint64_t highest = 0;
    ForEachRun(tile, [&](const Coordinates &, int64_t, uint64_t region) {
      lowest = std::min(lowest, region);
      highest = std::max(highest, region);
    });
    return lowest == highest ? std::optional(lowest) : std::nullopt;
  }

  const Labelling &               previous; ///< Empty if the pixels have no labels yet.
  const Lattice &                 lattice;
  const std::vector<TilePieces> & finished;
  size_t                          index;
};
} // namespace itk::icseg

#endif
