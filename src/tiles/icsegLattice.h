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
#ifndef icsegLattice_h
#define icsegLattice_h

#include "support/icsegTileShape.h"

#include <optional>
#include <vector>

namespace itk::icseg
{
/** Cuts a grid into tiles, and fixes the order in which a sweep visits them.
 *
 * The order is layer by layer along the slice axis, so that a streamed image is read once. Within a layer, the white
 * tiles of a chessboard come before the black, so that tiles close in the order do not touch and can run at once. */
class Lattice
{
public:
  Lattice() = default;

  /** Successive phases move the seams, so that no boundary stays pinned to one. */
  Lattice(const Grid & grid, unsigned int phase);

  static int64_t
  TileSide(const Grid & grid);

  size_t
  NumberOfTiles() const
  {
    return static_cast<size_t>(m_Tiles.NumberOfPixels());
  }

  const Grid &
  GetGrid() const
  {
    return m_Grid;
  }

  /** Holds a place for each tile. */
  const Box &
  Positions() const
  {
    return m_Tiles;
  }

  Coordinates
  Position(size_t tile) const;

  Box
  TileBox(size_t tile) const;

  /** The given tiles, in the order of a sweep. */
  std::vector<size_t>
  SweepOrder(std::vector<size_t> tiles) const;

  /** The tile across `side`, if there is one and a sweep visits it first. */
  std::optional<size_t>
  EarlierNeighbour(size_t tile, int side) const;

  std::vector<size_t>
  TilesMeeting(const Box & box) const;

private:
  /** Tiles of a lower rank come first, and tiles of one rank never touch. */
  int64_t
  Rank(const Coordinates & position) const;

  Grid        m_Grid;
  int64_t     m_Side{};
  Coordinates m_Shift{};
  Box         m_Tiles;
};
} // namespace itk::icseg

#endif
