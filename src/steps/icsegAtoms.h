#ifndef icsegAtoms_h
#define icsegAtoms_h

#include "graph/icsegShapeGraph.h"
#include "passes/icsegSweeper.h"
#include "shapes/icsegWatershed.h"

namespace itk::icseg
{
/** The pieces of a watershed that starts from the regions, and their sums. */
std::pair<Partition, ShapeGraph>
CutIntoAtoms(Sweeper & sweeper, const Partition & regions, const Watershed::Settings & settings);
} // namespace itk::icseg

#endif
