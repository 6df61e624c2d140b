#ifndef icsegComponents_h
#define icsegComponents_h

#include "fields/icsegArray.h"

namespace itk::icseg
{

/** Labels from 1 to `count`, and 0 for cells that have none. */
struct Components : Array<uint32_t>
{
  using Array::Array;

  /** By label, from 0. */
  std::vector<uint64_t>
  Sizes() const;

  uint32_t count{};
};

/** The face-connected pieces of the cells that are set, or else of those that are not. */
Components
PiecesOf(const Mask & mask, bool areSet = true);

/** Groups the cells of the mask by the peak that each reaches by climbing within it. */
Components
HillsOf(const Field & heights, const Mask & mask);

/** Sets the pieces of unset cells that do not reach the array's border, and have at most `largest` cells. */
void
FillHoles(Mask & mask, double largest);

} // namespace itk::icseg

#endif
