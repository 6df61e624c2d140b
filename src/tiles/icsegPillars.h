#ifndef icsegPillars_h
#define icsegPillars_h

#include "tiles/icsegLattice.h"

namespace itk::icseg
{
/** Cuts a lattice into pillars of tiles, whole along the slice axis, that can be swept without hearing from each other.
 *
 * A white tile depends only on the one below it, and a black one also on the white ones beside it. So a pillar that
 * also sweeps the white columns around it gives the very labels that a sweep of the whole lattice would. */
class Pillars
{
public:
  /** There are enough for the workers, if the lattice allows, and none is so wide that its slabs fill their memory. */
  Pillars(const Lattice & lattice, unsigned int numberOfWorkers);

  size_t
  size() const
  {
    return static_cast<size_t>(m_Pillars.NumberOfPixels());
  }

  std::vector<size_t>
  OwnTiles(size_t pillar) const;

  /** The given tiles, and all that they depend on. */
  std::vector<size_t>
  WithEarlierNeighbours(std::vector<size_t> tiles) const;

  /** Those that hold one of the tiles. */
  std::vector<size_t>
  Holding(const std::vector<size_t> & tiles) const;

private:
  Lattice m_Lattice;
  Box     m_Pillars{ {}, { 1, 1, 1 } };
};
} // namespace itk::icseg

#endif
