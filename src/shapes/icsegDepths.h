#ifndef icsegDepths_h
#define icsegDepths_h

#include "tiles/icsegPartition.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** The regions in and around a tile, and how deep each pixel lies within its own. It needs the widest halo. */
struct Depths
{
  static constexpr uint32_t NoRegion = UINT32_MAX;

  /** A depth is the distance from a region's boundary, in the finest spacing, plus 1. Greater ones count as this. */
  static constexpr int     Greatest = 9;
  static constexpr uint8_t GreatestSquare = (Greatest - 1) * (Greatest - 1);

  static float
  From(uint8_t square)
  {
    return 1 + std::sqrt(static_cast<float>(square));
  }

  static bool
  IsOnBoundary(const uint32_t * region, const Tile::Steps & steps)
  {
    uint32_t others = 0;
    for (const int step : steps)
    {
      others |= uint32_t{ region[step] != *region } & uint32_t{ region[step] != NoRegion };
    }
    return others & uint32_t{ *region != NoRegion };
  }

  void
  Measure(const Tile & tile, const Grid & grid, const Labelling & labels);

  std::vector<uint32_t> regions;
  std::vector<uint8_t>  squares; ///< The squared distance to the nearest pixel on a boundary.

private:
  std::vector<uint8_t> m_Scratch;
};
} // namespace itk::icseg

#endif
