#ifndef icsegAtoms_h
#define icsegAtoms_h

#include "graph/icsegShapeGraph.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{
/** The regions, with their boundaries moved to the steepest place, and cut wherever they may have a neck. */
std::pair<Partition, ShapeGraph>
CutIntoAtoms(Sweeper & sweeper, const Partition & regions);
} // namespace itk::icseg

#endif
