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
#ifndef icsegRelabelling_h
#define icsegRelabelling_h

#include "passes/icsegStep.h"
#include "tiles/icsegCurrentLabels.h"
#include "tiles/icsegSlopeWeights.h"

namespace itk::icseg
{
/** A step that labels each tile anew. This class unpacks and weighs the pixels, and finds the pieces afterwards. */
class Relabelling : public Step
{
public:
  bool
  Relabels() const final
  {
    return true;
  }

  void
  Visit(const TileContext & context) final;

protected:
  virtual void
  Label(Tile & tile, const TileContext & context) = 0;

  /** Whether Label() would leave a tile of one value and one region as this one piece. It is then not unpacked. */
  virtual bool
  LeavesWhole(const Region &, const PassContext &) const
  {
    return true;
  }

  /** Whether Label() changes the tile's weights. */
  virtual bool
  Reweighs() const
  {
    return false;
  }

  /** Called last, once the tile's pieces are in the outcome. `blank` is the value of a tile that was not unpacked. */
  virtual void
  Measure(Tile &, const TileContext &, const std::optional<PerChannel> & /*blank*/)
  {}

  static CurrentLabels
  CurrentLabelsAt(const TileContext & context)
  {
    return { context.pass.previous, context.pass.lattice, context.outcome.pieces.tiles, context.index };
  }

  /** The levels that the tile's labels stand for. */
  static std::vector<Level>
  LevelsIn(const Tile & tile, const PassContext & pass)
  {
    std::vector<Level> levels;
    levels.reserve(tile.origins.size());
    for (const uint64_t region : tile.origins)
    {
      levels.push_back(pass.levels[region]);
    }
    return levels;
  }

  /** For Measure(): replaces the tile's labels with its pieces' numbers. */
  void
  PaintPieces(Tile & tile) const
  {
    m_Finder.PaintPieces(tile);
  }

private:
  /** Finds the pieces of a tile without unpacking it, if it is blank and the step would leave it whole. */
  std::optional<PerChannel>
  TakeIfBlank(const TileContext & context);

  void
  Weigh(const ImageModel & model);

  Tile         m_Tile;
  SlopeWeights m_SlopeWeights;
  PieceFinder  m_Finder;
};

/** The same for a step that may cut a tile even where all its values are equal. */
class Cutting : public Relabelling
{
protected:
  bool
  LeavesWhole(const Region &, const PassContext &) const final
  {
    return false;
  }
};
} // namespace itk::icseg

#endif
