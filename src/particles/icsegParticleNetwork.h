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
#ifndef icsegParticleNetwork_h
#define icsegParticleNetwork_h

#include "fields/icsegArray.h"

namespace itk::icseg
{

/** What the network makes of each cell. Both are log odds. */
struct Sight
{
  Field inside;     ///< That it lies in a particle.
  Field centrality; ///< Its depth there, as a share of that particle's greatest.
};

/** The share at these log odds, which is never 0. Rounding hides the last digit, in which libraries differ. */
inline float
ShareAt(double logOdds)
{
  return static_cast<float>(1 / (1 + std::exp(-std::max(logOdds, -30.0))));
}

/** A small U-Net, which scripts/fit.sh fitted on generated specimens. */
struct ParticleNetwork
{
  /** The one for lines and planes, or the one for volumes. */
  static const ParticleNetwork &
  For(int dimension);

  /** `contrast` is a usual particle's height. The cells must have the spacing 1. */
  Sight
  See(const Field & heights, double contrast) const;

  /** How far each cell lies above the background, which is an opening by a box that no particle fills. */
  Field
  HeightsOf(Field brightness) const;

  int              dimension;
  double           radius; ///< Of a usual particle, in cells.
  std::vector<int> widths; ///< The channels of each level, from the finest on.
  const int16_t *  weights;
};

extern const int16_t WeightsForPlanes[];
extern const int16_t WeightsForVolumes[];

} // namespace itk::icseg

#endif
