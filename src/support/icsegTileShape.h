#ifndef icsegTileShape_h
#define icsegTileShape_h

#include "icsegGrid.h"

namespace itk::icseg
{
/** Side 2 * axis of a tile faces the lower coordinates, and the next side the higher ones. */
constexpr int NumberOfSides = 2 * NumberOfAxes;

/** By dimension. Tiles fit a core's cache. */
constexpr std::array<int64_t, NumberOfAxes + 1> TileSides{ 1, 4096, 128, 32 };

/** The faces at a tile's edge need the weights one pixel out, and a weight looks two pixels further. */
constexpr int UsualHalo = 3;

/** No step looks further from its tile than this, at pixels or at labels. */
constexpr int WidestHalo = 9;

/** Whatever numbers a tile's pixels in 16 bits asserts that this many fit. */
constexpr int64_t MostPixelsPerTile =
  std::max({ TileSides[1], TileSides[2] * TileSides[2], TileSides[3] * TileSides[3] * TileSides[3] });
} // namespace itk::icseg

#endif
