#ifndef icsegObjects_h
#define icsegObjects_h

#include "graph/icsegObjectRule.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** The objects at every weight. */
struct Objects
{
  Grouping
  GroupsAt(double weight) const
  {
    return hierarchy.At(ObjectRule::StrengthAt(weight));
  }

  Partition
  At(double weight, const NoiseLaw & law) const
  {
    return parts.Grouped(GroupsAt(weight), law);
  }

  Partition parts; ///< Atoms, with the certain joins made.
  Hierarchy hierarchy;
};

/** The pieces that objects are made of. `shapes` has a part for each of `groups`. */
struct Atoms
{
  Partition  pieces;
  Grouping   groups;
  ShapeGraph shapes;
};

Atoms
FindAtoms(const Partition & regions, Sweeper & sweeper);

Objects
JoinAtoms(Atoms atoms, const Sweeper & sweeper, const NoiseLaw & law);

} // namespace itk::icseg

#endif
