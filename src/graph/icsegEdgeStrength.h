#ifndef icsegEdgeStrength_h
#define icsegEdgeStrength_h

#include "graph/icsegHierarchy.h"
#include "graph/icsegShapeGraph.h"

namespace itk::icseg
{
/** Joins parts by how much steeper their boundaries are than their insides. `poll` is called now and then. */
Hierarchy
JoinIntoObjects(const ShapeGraph & shapes, int dimension, const std::function<void()> & poll);

/** The same for classes. They are scattered, so their shapes say nothing, and their sizes count against the whole. */
Hierarchy
JoinIntoTissues(const ShapeGraph & shapes);
} // namespace itk::icseg

#endif
