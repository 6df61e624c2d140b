#ifndef icsegSeeding_h
#define icsegSeeding_h

#include "graph/icsegRandomWalk.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{
/** The regions, cut by a grid: a fine one near their boundaries, and a coarser one elsewhere. */
Partition
CutIntoCells(Sweeper & sweeper, const Partition & regions);

/** The seeds on each piece. This reads no image. Throws an Error for a value that cannot be a label. */
std::vector<Mark>
FindMarks(Sweeper & sweeper, const Labelling & cells);

/** Each cell's region is a seed's value, Mark::Contested, or 0 to leave it out. In a contested cell, each pixel takes
 * the nearest seed. Origins are the seeds' values. */
Partition
SpreadSeeds(Sweeper & sweeper, const Labelling & cells);
} // namespace itk::icseg

#endif
