#ifndef icsegCurrentLabels_h
#define icsegCurrentLabels_h

#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** The labels as they stand when a sweep reaches a tile. Neighbours that it has finished give their new ones. */
struct CurrentLabels
{
  /** Labels the tile and the layer around it. */
  void
  Paint(Tile & tile) const;

  /** The one region in and around the tile, if there is only one. */
  std::optional<uint64_t>
  SoleRegion(const Tile & tile) const;

  const Labelling &               previous; ///< Empty if the pixels have no labels yet.
  const Lattice &                 lattice;
  const std::vector<TilePieces> & finished;
  size_t                          index;
};
} // namespace itk::icseg

#endif
