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
#include "tiles/icsegColumns.h"

namespace itk::icseg
{
namespace
{
/** Columns of tiles. In a volume, a slice of so many has about 550 pixels a side. */
constexpr int64_t WidestColumn = 300;

std::vector<size_t>
SortedSet(std::vector<size_t> items)
{
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}
} // namespace

Columns::Columns(const Lattice & lattice, unsigned int numberOfWorkers)
  : m_Lattice(lattice)
{
  // The widest side is cut each time, since the columns around a column are swept twice.
  while (true)
  {
    Coordinates width{ 1, 1, 1 };
    for (int axis = 0; axis < lattice.GetGrid().SliceAxis(); ++axis)
    {
      width[axis] = (lattice.Positions().end[axis] + m_Columns.end[axis] - 1) / m_Columns.end[axis];
    }
    const int widest = width[1] >= width[0] ? 1 : 0;
    if (width[widest] == 1 || (size() >= numberOfWorkers && width[0] * width[1] <= WidestColumn))
    {
      return;
    }
    ++m_Columns.end[widest];
  }
}

std::vector<size_t>
Columns::OwnTiles(size_t column) const
{
  const Box &       all = m_Lattice.Positions();
  const Coordinates place{ static_cast<int64_t>(column) % m_Columns.end[0],
                           static_cast<int64_t>(column) / m_Columns.end[0],
                           0 };
  Box               own;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto firstOf = [&](int64_t index) {
      return (index * all.end[axis] + m_Columns.end[axis] - 1) / m_Columns.end[axis];
    };
    own.begin[axis] = firstOf(place[axis]);
    own.end[axis] = firstOf(place[axis] + 1);
  }
  std::vector<size_t> tiles;
  own.ForEachPixel([&](const Coordinates & position) { tiles.push_back(static_cast<size_t>(all.Offset(position))); });
  return tiles;
}

std::vector<size_t>
Columns::WithEarlierNeighbours(std::vector<size_t> tiles) const
{
  for (size_t index = 0, count = tiles.size(); index < count; ++index)
  {
    for (int side = 0; side < NumberOfSides; ++side)
    {
      tiles.push_back(m_Lattice.EarlierNeighbour(tiles[index], side).value_or(tiles[index]));
    }
  }
  return SortedSet(std::move(tiles));
}

std::vector<size_t>
Columns::Holding(const std::vector<size_t> & tiles) const
{
  std::vector<size_t> columns;
  for (const size_t tile : tiles)
  {
    Coordinates place = m_Lattice.Position(tile);
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      place[axis] = place[axis] * m_Columns.end[axis] / m_Lattice.Positions().end[axis];
    }
    columns.push_back(static_cast<size_t>(m_Columns.Offset(place)));
  }
  return SortedSet(std::move(columns));
}
} // namespace itk::icseg
