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
#ifndef icsegSplit_h
#define icsegSplit_h

#include "graph/icsegRegionGraph.h"
#include "regions/icsegRefinement.h"

namespace itk::icseg
{
/** Splits the regions of a tile that hide a second level.
 *
 * A patch where the smoothed residual stands out proposes a level, and a minimum cut finds its extent. The tile's edge
 * is not charged, since the patch may go on beyond it. Fusing the pieces afterwards settles that. */
class Split
{
public:
  /** `refinement` must have begun on the same tile. Offshoots get new labels with their parent's origin. */
  void
  Apply(Tile & tile, const NoiseLaw & law, const Prices & prices, Refinement & refinement);

private:
  void
  MeasureLabels();

  /** Returns the standard deviation that noise alone gives the smoothed residuals. */
  float
  SmoothResiduals(int channel);

  /** Gathers the connected pixels of one label whose smoothed residual passes `limit` on the same side. */
  void
  GatherPatch(int start, float limit);

  void
  TryPatch(Refinement & refinement);
  Fit
  FitOf(const std::vector<int> & pixels) const;

  Tile *             m_Tile{};
  NoiseLaw           m_Law;
  Prices             m_Prices;
  std::vector<Fit>   m_Fits; ///< Of each label, within the tile.
  std::vector<float> m_Residuals;
  std::vector<float> m_Scratch;
  std::vector<int>   m_Patch;
};
} // namespace itk::icseg

#endif
