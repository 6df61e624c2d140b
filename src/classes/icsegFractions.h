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
#ifndef icsegFractions_h
#define icsegFractions_h

#include "tiles/icsegPartition.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Shares each pixel of a tile between at most two classes, by where its value lies between their levels.
 *
 * A pixel amid its own class is pure. Others mix the classes that are solid nearby, or that touch them. A class that is
 * neither solid there nor beyond the solid ones in level is only the mix of those, and gets no share. */
class Fractions
{
public:
  /** `classes` numbers them from 0. `output` covers `box`, with a pixel's shares side by side, and must start as 0. */
  void
  Paint(Tile &                          tile,
        const Grid &                    grid,
        const Labelling &               classes,
        const std::vector<PerChannel> & levels,
        const Box &                     box,
        float *                         output);

private:
  /** The point between two levels that is nearest to a value. */
  struct Mix
  {
    int32_t from;
    int32_t to;
    double  share; ///< That of `to`.
    double  squaredMiss;
  };

  Mix
  Project(const PerChannel & value, int32_t from, int32_t to) const;

  bool
  IsAMix(int32_t kind) const;

  Mix
  BestMix(const Tile & tile, int pixel);

  const std::vector<PerChannel> * m_Levels{};
  std::vector<int32_t>            m_Cores; ///< A pixel's class if all its face neighbours share it.
  std::vector<int>                m_Touching;
  std::vector<int>                m_Nearby;
  std::vector<int32_t>            m_Solid;
  std::vector<int32_t>            m_Candidates;
};
} // namespace itk::icseg

#endif
