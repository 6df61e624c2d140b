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
#ifndef icsegSlopeWeights_h
#define icsegSlopeWeights_h

#include "tiles/icsegLayerWindow.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** The scan model's answer to partial volume: a pixel on a slope is a mix, and says little about any region's level.
 *
 * Along each axis the slope is the smaller of the forward and backward differences if they agree in sign, else 0.
 * That is 0 beside a sharp step, so images without blur keep their weights. */
class SlopeWeights
{
public:
  /** The weights hold in the tile and the layer around it. */
  void
  Apply(Tile & tile, const ImageModel & model);

private:
  LayerWindow m_Values;
  LayerWindow m_Sums; ///< Within each layer: of each channel's slopes along each axis, and then of the roughness.
  LayerWindow m_Scratch;
};
} // namespace itk::icseg

#endif
