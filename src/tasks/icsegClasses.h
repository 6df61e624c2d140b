#ifndef icsegClasses_h
#define icsegClasses_h

#include "steps/icsegSweeper.h"

namespace itk::icseg
{
/** Tissue classes: regions that share K levels.
 *
 * The criterion is that of the regions with the classes in their place, plus ln K for each connected piece, which has
 * to name its class. */
struct Classes
{
  Partition partition; ///< Its regions are the classes.
  uint64_t  connectedPieces{};

  double
  Deviance() const
  {
    return partition.Deviance();
  }

  Terms
  Evaluate(const Criterion & criterion) const;
};

/** Groups `regions` into `count` classes, or as many as the criterion likes if that is 0, and lets pixels move. */
Classes
FindClasses(const Partition & regions,
            unsigned int      count,
            Sweeper &         sweeper,
            const NoiseLaw &  law,
            const Criterion & criterion,
            const Criterion & proposer);
} // namespace itk::icseg

#endif
