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
#ifndef icsegCurrentLabels_h
#define icsegCurrentLabels_h

#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** The labels as they stand when a sweep reaches a tile. Neighbours that it has finished give their new ones. */
struct CurrentLabels
{
  /** Labels the tile and the layer around it. */
  void
  Paint(Tile & tile) const;

  /** The one region in and around the tile, if there is only one. */
  std::optional<uint64_t>
  SoleRegion(const Tile & tile) const;

  const Labelling &               previous; ///< Empty if the pixels have no labels yet.
  const Lattice &                 lattice;
  const std::vector<TilePieces> & finished;
  size_t                          index;
};
} // namespace itk::icseg

#endif
