#ifndef icsegClasses_h
#define icsegClasses_h

#include "tasks/icsegSearch.h"

namespace itk::icseg
{
/** Tissue classes: regions that share K levels.
 *
 * The criterion is that of the regions with the classes in their place, plus ln K for each connected piece, which has
 * to name its class. */
struct Classes
{
  Partition               partition; ///< Its regions are the classes.
  uint64_t                connectedPieces{};
  std::vector<PerChannel> pureLevels{}; ///< For each class, if mixed pixels have drawn its own level away.

  double
  Deviance() const
  {
    return partition.Deviance();
  }

  Terms
  Evaluate(const Criterion & criterion) const;
};

/** Groups small pure regions into `count` classes, or as many as there are tissues if that is 0, and lets pixels move.
 */
Classes
FindClasses(unsigned int       count,
            Search &           search,
            Sweeper &          sweeper,
            const ImageModel & model,
            const Criterion &  criterion);
} // namespace itk::icseg

#endif
