#ifndef icsegCompetition_h
#define icsegCompetition_h

#include "passes/icsegSweeper.h"

namespace itk::icseg
{
/** Moves boundaries, and then splits regions if asked. Origins are the regions' numbers. */
Partition
Refine(Sweeper & sweeper, const Partition & regions, const Prices & prices, bool split);

/** Lets pixels change class. Each region of `classes` is a class, and origins are their numbers.
 * If `purify`, the pieces' levels and deviances are weighted towards their pure pixels. */
Partition
Reclassify(Sweeper & sweeper, const Partition & classes, const Prices & prices, bool purify);
} // namespace itk::icseg

#endif
