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
#include "tiles/icsegLattice.h"

#include <utility>

namespace itk::icseg
{
namespace
{
/** By phase, in quarters of a tile. */
constexpr std::array<int64_t, 4> Shifts{ 0, 2, 1, 3 };
} // namespace

Lattice::Lattice(const Grid & grid, unsigned int phase)
  : m_Grid(grid)
  , m_Side(TileSide(grid))
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    m_Shift[axis] = grid.size[axis] > m_Side ? Shifts[phase % Shifts.size()] * m_Side / 4 : 0;
    m_Tiles.end[axis] = (grid.size[axis] + m_Shift[axis] + m_Side - 1) / m_Side;
  }
}

int64_t
Lattice::TileSide(const Grid & grid)
{
  return TileSides[grid.Dimension()];
}

Coordinates
Lattice::Position(size_t tile) const
{
  const auto index = static_cast<int64_t>(tile);
  return { index % m_Tiles.end[0], index / m_Tiles.end[0] % m_Tiles.end[1], index / m_Tiles.end[0] / m_Tiles.end[1] };
}

int64_t
Lattice::Rank(const Coordinates & position) const
{
  const int64_t layer = position[m_Grid.SliceAxis()];
  return 2 * layer + (position[0] + position[1] + position[2] - layer) % 2;
}

Box
Lattice::TileBox(size_t tile) const
{
  const Coordinates position = Position(tile);
  Box               box;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    box.begin[axis] = position[axis] * m_Side - m_Shift[axis];
    box.end[axis] = box.begin[axis] + m_Side;
  }
  return box.Intersection(m_Grid.Whole());
}

std::vector<size_t>
Lattice::SweepOrder(std::vector<size_t> tiles) const
{
  std::sort(tiles.begin(), tiles.end(), [this](size_t a, size_t b) {
    return std::pair(Rank(Position(a)), a) < std::pair(Rank(Position(b)), b);
  });
  return tiles;
}

std::optional<size_t>
Lattice::EarlierNeighbour(size_t tile, int side) const
{
  const int   axis = side / 2;
  Coordinates neighbour = Position(tile);
  neighbour[axis] += side % 2 == 0 ? -1 : 1;
  if (neighbour[axis] < 0 || neighbour[axis] >= m_Tiles.end[axis] || Rank(neighbour) > Rank(Position(tile)))
  {
    return std::nullopt;
  }
  return static_cast<size_t>(m_Tiles.Offset(neighbour));
}

std::vector<size_t>
Lattice::TilesMeeting(const Box & box) const
{
  std::vector<size_t> tiles;
  const Box           inside = box.Intersection(m_Grid.Whole());
  if (!inside.Empty())
  {
    Box range;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      range.begin[axis] = (inside.begin[axis] + m_Shift[axis]) / m_Side;
      range.end[axis] = (inside.end[axis] - 1 + m_Shift[axis]) / m_Side + 1;
    }
    range.ForEachPixel(
      [&](const Coordinates & position) { tiles.push_back(static_cast<size_t>(m_Tiles.Offset(position))); });
  }
  return tiles;
}
} // namespace itk::icseg
