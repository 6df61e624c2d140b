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
#ifndef icsegRefinement_h
#define icsegRefinement_h

#include "model/icsegCriterion.h"
#include "regions/icsegMinimumCut.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Moves boundaries within a tile, with the levels and the halo's labels held fixed.
 *
 * Each move lets one label take the pixels that lower the deviance plus the price of the boundaries the most: the
 * expansion move of Boykov, Veksler and Zabih (2001). */
class Refinement
{
public:
  /** Must be called for each tile before any move. `levels` has an entry for each of the tile's labels. */
  void
  Begin(Tile & tile, const NoiseLaw & law, const Prices & prices, std::vector<Level> levels);

  /** Lets each label grow from its present boundary. */
  void
  MoveBoundaries();

  /** Lets each label take pixels anywhere, as classes may. */
  void
  Reassign();

  /** The pixels near `seeds` that would do better at level `offshoot` than at `rest`. They all have the seeds' label,
   * and only faces between its pixels within the tile are charged. */
  const std::vector<int> &
  Carve(const std::vector<int> & seeds, const Level & rest, const Level & offshoot);

private:
  /** Returns a function of a pixel and two levels: how much better the second fits it, in units of capacity. */
  template <typename TLaw>
  auto
  DataGain(const TLaw & law) const;

  /** Half of a face's price, in units of capacity. */
  int32_t
  HalfFace(int pixel, int side) const
  {
    return static_cast<int32_t>(m_HalfFaceUnits[side] *
                                std::min(m_Tile->faceWeights[pixel], m_Tile->faceWeights[pixel + m_Steps[side]]));
  }

  void
  GatherSeeds();

  /** Takes the first offer of each boundary pixel, and makes the pixel a seed if that looks good enough. */
  template <typename TLaw>
  void
  WeighOffers(const TLaw & law);

  void
  Expand(int32_t label, const std::vector<int> & seeds);

  Tile *                           m_Tile{};
  NoiseLaw                         m_Law;
  std::vector<Level>               m_Levels;
  MinimumCut::Steps                m_Steps{};
  std::array<float, NumberOfSides> m_HalfFaceUnits{};
  double                           m_UnitsPerDeviance{};
  size_t                           m_Budget{};
  std::vector<std::vector<int>>    m_Seeds;
  std::vector<uint32_t>            m_Offers;
  IndexList                        m_Boundary;
  IndexList                        m_Accepted;
  MinimumCut                       m_Cut;
};
} // namespace itk::icseg

#endif
