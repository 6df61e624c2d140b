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
#ifndef icsegGradientFeatures_h
#define icsegGradientFeatures_h

#include "tiles/icsegLayerWindow.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** A tile's values in sigmas, and the length of their gradient after a little smoothing. */
struct GradientFeatures
{
  /** Slopes are NaN outside the mask, and in the halo's outer 2 pixels, where they cannot be known. */
  void
  Measure(const Tile & tile, const ImageModel & model);

  std::vector<std::vector<float>> values; ///< For each statistic.
  std::vector<float>              slopes;
  std::vector<float>              roughness; ///< The squared distance from the smoothed values.

private:
  LayerWindow m_WithinLayers; ///< Smoothed along all axes but the last.
  LayerWindow m_Smoothed;
  LayerWindow m_Scratch;
};
} // namespace itk::icseg

#endif
