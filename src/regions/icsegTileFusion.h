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
#ifndef icsegTileFusion_h
#define icsegTileFusion_h

#include "graph/icsegFusion.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Labels a tile with small pure regions.
 *
 * It fuses the pure cells of a quadtree or octree. Starting from cells and not from pixels is faster, and keeps fusion
 * from chasing noise across faint edges. */
class TileFusion
{
public:
  /** `share` is that of FuseUpTo(). */
  void
  Apply(Tile & tile, const NoiseLaw & law, const Prices & prices, double share);

private:
  /** A square or cube of pixels, cut off at the tile's edge. */
  struct Cell
  {
    int                           corner;
    int                           side; ///< Before it is cut off.
    std::array<int, NumberOfAxes> extent;
  };

  static constexpr int MostParts = 1 << NumberOfAxes;

  /** The pixels of a cell of side 2, from its corner. */
  struct Block
  {
    size_t                     count;
    std::array<int, MostParts> offsets;
  };

  struct Parts
  {
    std::array<double, MostParts> weights; ///< 0 for a part that is impure or outside the mask.
    std::array<double, size_t{ MaximumNumberOfChannels } * MostParts> levels; ///< One channel after another.
  };

  /** Calls `visit` with each cell of the given side within `cell`. */
  template <typename TVisitor>
  void
  ForEachPart(const Cell & cell, int side, TVisitor && visit) const;

  template <typename TVisitor>
  void
  ForEachPixel(const Cell & cell, TVisitor && visit) const;

  /** If the cell's pixels differ by no more than noise would explain, returns their number, and writes each channel's
   * mean to every eighth entry of `levels`. Otherwise it keeps the cell's pure parts, and returns 0. */
  template <typename TLaw>
  double
  Examine(const Cell & cell, const TLaw & law, double * levels);

  /** The same for a cell of side 2, but it keeps nothing. */
  template <typename TLaw>
  double
  ExaminePixels(const Cell & cell, const TLaw & law, double * levels) const;

  template <typename TLaw>
  double
  WeightIfPure(const Parts & parts, size_t count, const TLaw & law, double * levels) const;

  /** Labels the cell, and makes it a node of the graph. */
  void
  Keep(const Cell & cell);

  /** Makes each of its pixels a node. */
  void
  KeepPixels(const Cell & cell);

  void
  LinkCells();

  /** The weight of the faces on the side of a cell that starts at `corner`. */
  float
  SideWeight(Cell cell, int corner, int step, const Tile::Axis & axis) const;

  Tile *                         m_Tile{};
  std::array<int, NumberOfAxes>  m_Strides{};
  std::vector<double>            m_DevianceLimits; ///< For a pure cell, by the number of its parts.
  std::vector<Cell>              m_Cells;
  std::array<Block, MostParts>   m_Blocks{}; ///< By shape.
  std::vector<FusionGraph::Link> m_Links;
  FusionGraph                    m_Graph;
};
} // namespace itk::icseg

#endif
