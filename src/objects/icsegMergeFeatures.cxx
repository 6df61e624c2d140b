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
#include "objects/icsegMergeFeatures.h"

#include <numeric>

namespace itk::icseg
{

namespace
{
/** In sigmas. What is far below the noise is all alike. */
constexpr double LeastSquare = NodeSums::LeastSlope * NodeSums::LeastSlope;

float
LogOf(double value)
{
  return Log2(static_cast<float>(value));
}

float
LogOfRoot(double square)
{
  return LogOf(square + LeastSquare) / 2;
}

/** 1 for equal vectors, -1 for opposite ones, and near 0 if one is far longer. */
float
Likeness(double product, double square, double otherSquare)
{
  return static_cast<float>(2 * product / (square + otherSquare + LeastSquare));
}

float
LogOfStep(double flattenedSquare)
{
  return LogOf(EdgeSums::Unflattened(std::sqrt(flattenedSquare)) + NodeSums::LeastSlope);
}

/** As long as the edge's projected area. */
Point
NormalOf(const EdgeSums & edge, const MergeSetting & setting)
{
  Point normal{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    normal[axis] = setting.spacing[axis] > 0 ? edge.netFaces[axis] / setting.spacing[axis] : 0.0;
  }
  return normal;
}
} // namespace

MergeSetting::MergeSetting(const Grid & grid)
  : dimension(std::max(grid.Dimension(), 1))
{
  double volume = 1.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    spacing[axis] = grid.size[axis] > 1 ? grid.spacing[axis] / grid.spacing[grid.SliceAxis()] : 0.0;
    volume *= grid.size[axis] > 1 ? spacing[axis] : 1.0;
  }
  // Rounding hides the last digit, in which libraries differ.
  const auto side = static_cast<float>(std::pow(volume, 1.0 / dimension));
  std::for_each(spacing.begin(), spacing.end(), [side](double & step) { step /= side; });
}

NodeFeatures::Form::Form(const Moments & moments, const MergeSetting & setting)
{
  Moments::Matrix covariance = moments.Covariance(setting.spacing);
  const double    trace = covariance[0] + covariance[1] + covariance[2];
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    covariance[axis] += setting.spacing[axis] == 0 ? 1.0 : 0.0;
  }
  // By dimension: the logarithm of a ball's volume, over the root of its covariance's determinant.
  constexpr std::array<float, NumberOfAxes + 1> OfBall{ 0.0F, 1.792F, 3.651F, 5.549F };
  const float                                   logDeterminant = LogOf(std::abs(Moments::Determinant(covariance)));
  fill = LogOf(moments.count) - logDeterminant / 2 - OfBall[setting.dimension];
  elongation = LogOf(trace / setting.dimension) - logDeterminant / static_cast<float>(setting.dimension);
}

void
NodeFeatures::AddToOutline(const EdgeSums & edge, double outwards)
{
  m_OutlineArea += edge.area;
  m_OutlineLogSlopes += edge.logSlopes;
  m_OutlineLevels.Add(edge.levels);
  m_OutlineSteps.Add(edge.nearSteps, outwards);
}

void
NodeFeatures::Merge(const NodeFeatures & other)
{
  m_Sums.Merge(other.m_Sums);
  m_OutlineArea += other.m_OutlineArea;
  m_OutlineLogSlopes += other.m_OutlineLogSlopes;
  m_OutlineLevels.Add(other.m_OutlineLevels);
  m_OutlineSteps.Add(other.m_OutlineSteps);
}

void
NodeFeatures::Dissolve(const EdgeSums & edge)
{
  // It was in both outlines, where its steps cancel.
  m_OutlineArea -= 2 * edge.area;
  m_OutlineLogSlopes -= 2 * edge.logSlopes;
  m_OutlineLevels.Add(edge.levels, -2.0);
  m_Sums.Dissolve(edge.area, edge.logSlopes);
}

void
NodeFeatures::Refresh(const MergeSetting & setting)
{
  // A few faces at the inner slope stand in until boundaries have dissolved.
  constexpr double PriorArea = 3;
  const int        channels = m_Sums.fit.level.size();
  m_Size = LogOf(Size());
  m_Slope = static_cast<float>(m_Sums.logSlopes / m_Sums.slopeWeight);
  m_DissolvedSlope =
    static_cast<float>((m_Sums.dissolvedLogSlopes + PriorArea * m_Slope) / (m_Sums.dissolvedArea + PriorArea));
  // Slopes keep the noise of one channel, and these two must match them.
  const auto spreadOf = [channels](double variance) {
    return LogOfRoot(std::max(variance - (channels - 1), variance / channels));
  };
  m_Spread = spreadOf(m_Sums.squares / Size());
  m_PlateauSpread = spreadOf(m_Sums.plateauSquares / m_Sums.plateau.weight);
  m_PlateauOffset = LogOfRoot(m_Sums.plateau.level.SquaredDistance(m_Sums.fit.level));
  m_Roughness = static_cast<float>(m_Sums.logRoughness / Size()) - LogOf(channels) / 2;
  m_Form = Form(m_Sums.moments, setting);
}

template <typename TVisitor>
void
NodeFeatures::ForEachFeature(const EdgeSums &     edge,
                             const NodeFeatures & a,
                             const NodeFeatures & b,
                             const MergeSetting & setting,
                             TVisitor &&          visit)
{
  constexpr std::array                      Sides{ "smaller_", "larger_" };
  const std::array<const NodeFeatures *, 2> sides{ a.Size() <= b.Size() ? &a : &b, a.Size() <= b.Size() ? &b : &a };
  const double                              perArea = 1 / edge.area;
  const auto                                slope = static_cast<float>(edge.logSlopes * perArea);
  const float                               area = LogOf(edge.area);
  const auto                                perDimension = 1 / static_cast<float>(setting.dimension);
  const auto                                sum = [&](auto termOf) { return edge.levels.Sum(termOf); };
  const auto                                dot = [&](auto first, auto second) {
    return sum([&](int channel) { return first(channel) * second(channel); });
  };

  // How a side's level leads to that of this boundary, and to that of the rest of its outline. One more face, like this
  // boundary's, gives an enclosed part such a rest.
  const std::array perRest{ 1 / (std::max(sides[0]->m_OutlineArea - edge.area, 0.0) + 1),
                            1 / (std::max(sides[1]->m_OutlineArea - edge.area, 0.0) + 1) };
  const auto       toBoundary = [&](int side, int channel) {
    return edge.levels[channel] * perArea - sides[side]->m_Sums.fit.level[channel];
  };
  const auto toRest = [&](int side, int channel) {
    return (sides[side]->m_OutlineLevels[channel] - edge.levels[channel] * (1 - perArea)) * perRest[side] -
           sides[side]->m_Sums.fit.level[channel];
  };

  std::array<double, 2> boundarySquares{};
  std::array<double, 2> restSquares{};
  for (const int side : { 0, 1 })
  {
    const NodeFeatures & node = *sides[side];
    boundarySquares[side] = sum([&](int channel) { return toBoundary(side, channel) * toBoundary(side, channel); });
    restSquares[side] = sum([&](int channel) { return toRest(side, channel) * toRest(side, channel); });
    const double product = sum([&](int channel) { return toBoundary(side, channel) * toRest(side, channel); });
    const float  outline = LogOf(node.m_OutlineArea);
    visit(Sides[side], "size", node.m_Size * perDimension);
    visit(Sides[side], "inner_slope", node.m_Slope - slope);
    visit(Sides[side], "dissolved_slope", node.m_DissolvedSlope - slope);
    visit(Sides[side],
          "outline_slope",
          static_cast<float>((node.m_OutlineLogSlopes - edge.logSlopes + slope) * perRest[side]) - slope);
    visit(Sides[side], "spread", node.m_Spread - slope);
    visit(Sides[side], "roughness", node.m_Roughness - slope);
    visit(Sides[side], "to_boundary", LogOfRoot(boundarySquares[side]) - slope);
    visit(Sides[side], "to_outline", LogOfRoot(restSquares[side]) - slope);
    visit(Sides[side], "outline_likeness", Likeness(product, boundarySquares[side], restSquares[side]));
    visit(Sides[side], "share_of_outline", area - outline);
    visit(Sides[side], "sprawl", outline - node.m_Size * (1 - perDimension));
    visit(Sides[side], "fill", node.m_Form.fill);
    visit(Sides[side], "elongation", node.m_Form.elongation);
    visit(Sides[side], "plateau_spread", node.m_PlateauSpread - slope);
    visit(Sides[side], "plateau_offset", node.m_PlateauOffset - slope);

    // The mean step outwards, over this boundary and over the rest of the outline.
    const double outwards = &node == &a ? perArea : -perArea;
    const auto   own = [&](int channel) { return edge.nearSteps[channel] * outwards; };
    const auto   rest = [&](int channel) {
      return (node.m_OutlineSteps[channel] - own(channel) * (edge.area - 1)) * perRest[side];
    };
    const double restSquare = dot(rest, rest);
    visit(Sides[side], "outline_step", LogOfStep(restSquare) - slope);
    visit(Sides[side], "step_likeness", Likeness(dot(own, rest), dot(own, own), restSquare));
  }

  Moments merged = sides[0]->m_Sums.moments;
  merged.Merge(sides[1]->m_Sums.moments);
  const Form  form(merged, setting);
  const auto  share = static_cast<float>(sides[0]->Size() / merged.count);
  const float nearStep = LogOfStep(edge.nearSteps.SquaredLength() * perArea * perArea);
  visit("", "merged_fill", form.fill);
  visit("", "merged_elongation", form.elongation);
  // A small part moves the union's fill by little, so the change counts for each of its pixels.
  constexpr float LeastShare = 0.05F;
  visit("", "change_of_fill", (form.fill - sides[1]->m_Form.fill) / (share + LeastShare));
  visit("",
        "boundary_likeness",
        Likeness(sum([&](int channel) { return toBoundary(0, channel) * toBoundary(1, channel); }),
                 boundarySquares[0],
                 boundarySquares[1]));
  visit("",
        "outlines_likeness",
        Likeness(
          sum([&](int channel) { return toRest(0, channel) * toRest(1, channel); }), restSquares[0], restSquares[1]));
  visit("", "mean_difference", LogOfRoot(a.m_Sums.fit.level.SquaredDistance(b.m_Sums.fit.level)) - slope);
  visit("", "near_step", nearStep - slope);
  visit("", "far_step", LogOfStep(edge.farSteps.SquaredLength() * perArea * perArea) - nearStep);
  visit("", "lowest_slope", edge.lowestLogSlope - slope);
  visit("", "area", area / static_cast<float>(std::max(setting.dimension - 1, 1)));
  visit("", "share_of_smaller_outline", static_cast<float>(edge.area / sides[0]->m_OutlineArea));
  visit("", "share_of_size", share);
  // Beyond a few sigmas, a cleaner image must not change the answer.
  constexpr float FarAboveNoise = 1.5F;
  visit("", "slope", std::min(slope, FarAboveNoise));
  visit("", "is_volume", setting.dimension == NumberOfAxes);
  const float     apart = LogOfRoot(a.m_Sums.plateau.level.SquaredDistance(b.m_Sums.plateau.level));
  constexpr float Decisive = 3;
  visit("", "plateau_difference", apart - slope);
  visit("", "contrast", std::clamp(apart - std::max(a.m_PlateauSpread, b.m_PlateauSpread), -Decisive, Decisive));

  // The projected area over the area, and over each side's mean cross-section. A tube has no neck by these.
  const Point  normal = NormalOf(edge, setting);
  const double projectedSquare = std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
  visit("", "flatness", std::max(LogOfRoot(projectedSquare) - area, -Decisive));
  for (const int side : { 0, 1 })
  {
    // A bar's length is the root of 12 times its variance.
    const Moments::Matrix covariance = sides[side]->m_Sums.moments.Covariance(setting.spacing);
    visit(Sides[side],
          "taper",
          std::max(LogOfRoot(12 * Moments::Along(covariance, normal)) - sides[side]->m_Size, -Decisive));
  }
}

NodeFeatures::Features
NodeFeatures::FeaturesOf(const EdgeSums &     edge,
                         const NodeFeatures & a,
                         const NodeFeatures & b,
                         const MergeSetting & setting)
{
  Features features{};
  ForEachFeature(edge, a, b, setting, [next = features.data()](const char *, const char *, float value) mutable {
    *next++ = value;
  });
  return features;
}

std::vector<std::string>
NodeFeatures::NamesOfFeatures()
{
  std::vector<std::string> names;
  const NodeFeatures       any{ NodeSums() };
  ForEachFeature({}, any, any, MergeSetting(Grid()), [&](const std::string & side, const char * name, float) {
    names.push_back(side + name);
  });
  return names;
}

} // namespace itk::icseg
