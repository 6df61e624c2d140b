#ifndef icsegObjects_h
#define icsegObjects_h

#include "graph/icsegHierarchy.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{
/** The objects at every weight. */
struct Objects
{
  Partition
  At(double weight, const NoiseLaw & law) const
  {
    return atoms.Grouped(hierarchy.At(weight), law);
  }

  Partition atoms;
  Hierarchy hierarchy;
};

Objects
FindObjects(const Partition & regions, Sweeper & sweeper, const NoiseLaw & law);
} // namespace itk::icseg

#endif
