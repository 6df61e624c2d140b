#ifndef icsegBasins_h
#define icsegBasins_h

#include "graph/icsegShapeGraph.h"
#include "shapes/icsegDepths.h"
#include "support/icsegIndexList.h"

namespace itk::icseg
{
/** Floods each region from its deepest pixels outwards, and parts it at its necks. */
class Basins
{
public:
  /** Labels the tile. The origins are the regions. */
  void
  Label(Tile & tile, const Depths & depths)
  {
    Find(tile, depths);
    Join(tile, depths);
  }

private:
  /** Labels each pixel with the top that it reaches by going deeper. */
  void
  Find(Tile & tile, const Depths & depths);

  void
  Join(Tile & tile, const Depths & depths);

  using Pairs = std::vector<std::pair<int32_t, int32_t>>;

  std::vector<int>                              m_Next;
  IndexList                                     m_Pixels;
  IndexList                                     m_Tops;
  std::vector<float>                            m_Peaks;
  std::array<Pairs, Depths::GreatestSquare + 1> m_Passes; ///< Between basins, by depth.
};

/** The same across tiles: groups the touching pieces that have one origin, except at necks. */
Grouping
PartAtNecks(const ShapeGraph & shapes, const RegionGraph & graph);
} // namespace itk::icseg

#endif
