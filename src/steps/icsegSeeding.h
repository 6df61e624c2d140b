#ifndef icsegSeeding_h
#define icsegSeeding_h

#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** Cuts the tile's regions by a grid: a fine one near their boundaries, and a coarser one elsewhere. */
void
CutIntoCells(Tile & tile, const Grid & grid);

/** The seeds on each piece of a tile. Throws an Error for a value that cannot be a label. */
std::vector<Mark>
FindMarks(const SlabWindow & seeds, const Box & box, const std::vector<PieceRun> & runs);

/** Labels the tile with the seed of each cell. In a contested one, each pixel takes the nearest seed. */
void
SpreadSeeds(Tile & tile, const SlabWindow & seeds, const Labelling & cells);
} // namespace itk::icseg

#endif
