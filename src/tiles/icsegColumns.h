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
#ifndef icsegColumns_h
#define icsegColumns_h

#include "tiles/icsegLattice.h"

namespace itk::icseg
{
/** Cuts a lattice into columns of tiles, whole along the slice axis, that can be swept without hearing from each other.
 *
 * A white tile depends only on the one below it, and a black one also on the white ones beside it. So a column that
 * also sweeps the white columns around it gives the very labels that a sweep of the whole lattice would. */
class Columns
{
public:
  /** There are enough for the workers, if the lattice allows, and none is so wide that its slabs fill their memory. */
  Columns(const Lattice & lattice, unsigned int numberOfWorkers);

  size_t
  size() const
  {
    return static_cast<size_t>(m_Columns.NumberOfPixels());
  }

  std::vector<size_t>
  OwnTiles(size_t column) const;

  /** The given tiles, and all that they depend on. */
  std::vector<size_t>
  WithEarlierNeighbours(std::vector<size_t> tiles) const;

  /** Those that hold one of the tiles. */
  std::vector<size_t>
  Holding(const std::vector<size_t> & tiles) const;

private:
  Lattice m_Lattice;
  Box     m_Columns{ {}, { 1, 1, 1 } };
};
} // namespace itk::icseg

#endif
