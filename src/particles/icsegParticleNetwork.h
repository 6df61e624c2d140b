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

#include "network/icsegUNet.h"

namespace itk::icseg
{

/** What the network makes of each cell. Both are log odds. */
struct Prediction
{
  Field inside;     ///< That it lies in a particle.
  Field centrality; ///< Its depth there, as a share of that particle's greatest.
};

/** The terms of the criterion that counts the particles in a clump, in units of the price of one more particle. */
struct ShapeCosts
{
  float misfit;       ///< Per share of the cells that one ellipsoid gets wrong, beyond two.
  float valley;       ///< Per share by which the centrality falls between two pieces.
  float bulk;         ///< Per doubling of the cross-section over the usual one.
  float lowestSummit; ///< No cost, but the centrality that a particle must reach. What has no middle is a crumb.
};

/** A small U-Net, and all else that models/particles holds for one dimension. */
struct ParticleNetwork
{
  /** The one for lines and planes, or the one for volumes. */
  static const ParticleNetwork &
  For(int dimension);

  /** The heights over the usual one, and over the highest nearby, so that dim particles look like bright ones. */
  std::vector<Field>
  InputsOf(const Field & heights, float contrast) const;

  /** `contrast` is a usual particle's height. The cells must have the spacing 1. */
  Prediction
  Predict(const Field & heights, double contrast) const;

  /** How far each cell lies above the background, which is an opening by a box that no particle fills. */
  Field
  HeightsOf(const Field & brightness) const;

  UNet       net;
  double     radius; ///< Of a usual particle, in cells.
  ShapeCosts costs;
};
} // namespace itk::icseg

#endif
