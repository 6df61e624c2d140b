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
#ifndef icsegShapeMeasurer_h
#define icsegShapeMeasurer_h

#include "superpixels/icsegGradientFeatures.h"
#include "superpixels/icsegShapeGraph.h"
#include "support/icsegIndexList.h"

namespace itk::icseg
{
/** Takes the sums of a ShapeGraph over a tile's pieces. */
class ShapeMeasurer
{
public:
  /** The tile's labels must be its pieces' numbers, merged to its neighbours'. */
  ShapeGraph
  Measure(const Tile & tile, const ImageModel & model, const GradientFeatures & gradients, const RegionGraph & pieces);

  /** The same for a blank tile, which was not unpacked. */
  static ShapeGraph
  MeasureBlank(const Box & box, const ImageModel & model, const PerChannel & value, const RegionGraph & pieces);

private:
  void
  MeasureNodes(const Tile & tile, const GradientFeatures & gradients, const RegionGraph & pieces, ShapeGraph & shapes);

  void
  MeasureEdges(const Tile & tile, const ImageModel & model, const GradientFeatures & gradients, ShapeGraph & shapes);

  std::vector<float>    m_LogSlopes;
  std::vector<float>    m_LogRoughness;
  std::vector<float>    m_SlopeWeights;
  std::vector<float>    m_Flatness;
  IndexList             m_Faces;
  std::vector<float>    m_Rises; ///< The near and the far step across each face, one channel after another.
  KeyTable              m_EdgeOfPair;
  std::vector<uint32_t> m_EdgeOfFace;
};
} // namespace itk::icseg

#endif
