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
#ifndef icsegMergeFeatures_h
#define icsegMergeFeatures_h

#include "superpixels/icsegShapeGraph.h"

namespace itk::icseg
{

/** What the features need to know of the image. */
struct MergeSetting
{
  explicit MergeSetting(const Grid & grid);

  int   dimension;
  Point spacing{}; ///< Scaled so that a pixel has the volume 1. It is 0 along axes of one pixel.
};

/** A part on its way to an object, with sums over its outline. */
class NodeFeatures
{
public:
  explicit NodeFeatures(NodeSums interior)
    : m_Sums(std::move(interior))
    , m_OutlineLevels(PerChannel::Zeros(m_Sums.fit.level.size()))
    , m_OutlineSteps(m_OutlineLevels)
  {}

  double
  Size() const
  {
    return m_Sums.fit.weight;
  }

  double
  OutlineArea() const
  {
    return m_OutlineArea;
  }

  const NodeSums &
  GetSums() const
  {
    return m_Sums;
  }

  /** `outwards` is 1 if this is the edge's first end, and else -1. */
  void
  AddToOutline(const EdgeSums & edge, double outwards);

  /** Both outlines are kept, so the boundary between them must then be dissolved. */
  void
  Merge(const NodeFeatures & other);

  void
  Dissolve(const EdgeSums & edge);

  /** Works out what the features of all its boundaries share. Call it after any change. */
  void
  Refresh(const MergeSetting & setting);

  static constexpr size_t NumberOfFeatures = 53;
  using Features = std::array<float, NumberOfFeatures>;

  /** What the rule sees of a boundary. All are ratios, or their logarithms, so no unit, offset or sign of the pixel
   * values matters. */
  static Features
  FeaturesOf(const EdgeSums & edge, const NodeFeatures & a, const NodeFeatures & b, const MergeSetting & setting);

  /** In their order. The fitter knows them only by these. */
  static std::vector<std::string>
  NamesOfFeatures();

private:
  /** Calls `visit(side, name, value)`. */
  template <typename TVisitor>
  static void
  ForEachFeature(const EdgeSums &     edge,
                 const NodeFeatures & a,
                 const NodeFeatures & b,
                 const MergeSetting & setting,
                 TVisitor &&          visit);

  /** How well some pixels fill the ellipsoid of their moments, and how long that is. Both are logarithms. */
  struct Form
  {
    Form() = default;
    Form(const Moments & moments, const MergeSetting & setting);

    float fill{};
    float elongation{};
  };

  NodeSums   m_Sums;
  double     m_OutlineArea{};
  double     m_OutlineLogSlopes{};
  PerChannel m_OutlineLevels;
  PerChannel m_OutlineSteps; ///< The near ones, outwards.

  // Logarithms to base 2.
  float m_Size{};
  float m_Slope{};
  float m_DissolvedSlope{};
  float m_Spread{};
  float m_Roughness{};
  float m_PlateauSpread{};
  float m_PlateauOffset{}; ///< From the mean.
  Form  m_Form;
};

} // namespace itk::icseg

#endif
