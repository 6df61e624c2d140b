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
#ifndef icsegWatershed_h
#define icsegWatershed_h

#include "superpixels/icsegGradientFeatures.h"
#include "support/icsegIndexList.h"
#include "tiles/icsegPartition.h"

namespace itk::icseg
{

/** Near an edge, each pixel descends the gradient's length, and takes the label of where it ends. That puts boundaries
 * where edges are steepest. Elsewhere noise would decide, so the regions stay, which also know the faint edges. */
class Watershed
{
public:
  struct Settings
  {
    float edgeSlope{};       ///< In sigmas per pixel.
    int   reach{};           ///< How far from such a slope a pixel is near an edge.
    bool  findsCatchments{}; ///< Whether a minimum near an edge gets a label of its own, or keeps its region.
  };

  /** White noise all but never has such a slope. */
  static constexpr float BeyondNoise = 1.2F;
  static constexpr int   LongestReach = WidestHalo - 3;

  /** The origins are the regions, and for each catchment a higher number that all tiles agree on. */
  void
  Label(Tile &                     tile,
        const Grid &               grid,
        const ImageModel &         model,
        const Labelling &          regions,
        const std::vector<Level> & levels,
        const GradientFeatures &   gradients);

  Settings settings;

private:
  /** The heights are the slopes near an edge, and 0 elsewhere. */
  void
  FindHeights(const Tile & tile, const GradientFeatures & gradients);

  /** Most minima along the axes are only steps in a diagonal valley. */
  void
  DescendDiagonally(const Tile & tile, const Grid & grid);

  /** Smoothed slopes would round off the corners of a sharp edge, so no descent may cross one. */
  void
  AvoidCliffs(const Tile & tile, const Grid & grid, const GradientFeatures & gradients);

  int
  FootOf(int pixel);

  std::vector<uint32_t> m_Regions;
  std::vector<uint8_t>  m_IsNearEdge;
  std::vector<uint8_t>  m_Scratch;
  std::vector<float>    m_Heights;
  std::vector<int>      m_Descents; ///< The step to a pixel further down, or 0 at a foot.
  std::vector<int32_t>  m_LabelOfFoot;
  IndexList             m_Pixels;
};

} // namespace itk::icseg

#endif
