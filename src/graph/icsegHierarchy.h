#ifndef icsegHierarchy_h
#define icsegHierarchy_h

#include "graph/icsegShapeGraph.h"

namespace itk::icseg
{
/** The order in which parts join into objects, the weakest boundary first. */
struct Hierarchy
{
  struct Join
  {
    uint32_t a;
    uint32_t b;
    double   strength; ///< The greatest met so far, which makes the objects at different weights nest.
  };

  /** The objects whose boundaries all have at least this strength. */
  Grouping
  At(double weight) const;

  size_t            numberOfParts{};
  std::vector<Join> joins;
};

/** `poll` is called now and then, and may throw. */
Hierarchy
JoinIntoObjects(const ShapeGraph & shapes, int dimension, const std::function<void()> & poll);

/** The same for classes. They are scattered, so their shapes say nothing, and their sizes count against the whole. */
Hierarchy
JoinIntoTissues(const ShapeGraph & shapes);
} // namespace itk::icseg

#endif
