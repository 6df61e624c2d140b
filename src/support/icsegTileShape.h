/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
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
