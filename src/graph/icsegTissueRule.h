#ifndef icsegTissueRule_h
#define icsegTissueRule_h

#include "graph/icsegHierarchy.h"
#include "graph/icsegShapeGraph.h"

namespace itk::icseg
{

/** Joins slices of an image's levels, which need not be connected, unless an edge parts them. At a weight of 1 they are
 * tissues. */
Hierarchy
JoinIntoTissues(const ShapeGraph & shapes);

} // namespace itk::icseg

#endif
