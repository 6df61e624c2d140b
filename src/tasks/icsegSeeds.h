#ifndef icsegSeeds_h
#define icsegSeeds_h

#include "graph/icsegNetwork.h"
#include "tasks/icsegObjects.h"

namespace itk::icseg
{
/** All that growing from seeds needs of an image, whatever the seeds: small cells, and how easily a walk crosses. */
struct Cells
{
  std::shared_ptr<const PieceMap> pieces;
  size_t                          count{};
  std::vector<Network::Tie>       ties;
  std::vector<uint32_t>           partOf;   ///< In the hierarchy of objects.
  std::vector<float>              leanings; ///< How strongly each is drawn to the seed of its object.
  Hierarchy                       hierarchy;
};

Cells
FindCells(const Objects & objects, Sweeper & sweeper, const ImageModel & model);

/** A region for each value of the seeds, with that value as its origin. */
Partition
GrowSeeds(const Cells & cells, Sweeper & sweeper, const NoiseLaw & law);
} // namespace itk::icseg

#endif
