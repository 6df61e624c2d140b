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
#include "graph/icsegJoinFeatures.h"

#include <numeric>

namespace itk::icseg
{

namespace
{
/** In sigmas. What is far below the noise is all alike. */
constexpr double LeastSquare = Interior::LeastSlope * Interior::LeastSlope;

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
  return LogOf(Contact::Unflattened(std::sqrt(flattenedSquare)) + Interior::LeastSlope);
}

/** As long as the contact's projected area. */
Point
NormalOf(const Contact & contact, const JoinSetting & setting)
{
  Point normal{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    normal[axis] = setting.spacing[axis] > 0 ? contact.netFaces[axis] / setting.spacing[axis] : 0.0;
  }
  return normal;
}
} // namespace

JoinSetting::JoinSetting(const Grid & grid)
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

Body::Form::Form(const Moments & moments, const JoinSetting & setting)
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
Body::AddToOutline(const Contact & contact, double outwards)
{
  m_OutlineArea += contact.area;
  m_OutlineLogSlopes += contact.logSlopes;
  m_OutlineLevels.Add(contact.levels);
  m_OutlineSteps.Add(contact.nearSteps, outwards);
}

void
Body::Absorb(const Body & other)
{
  m_Interior.Absorb(other.m_Interior);
  m_OutlineArea += other.m_OutlineArea;
  m_OutlineLogSlopes += other.m_OutlineLogSlopes;
  m_OutlineLevels.Add(other.m_OutlineLevels);
  m_OutlineSteps.Add(other.m_OutlineSteps);
}

void
Body::Dissolve(const Contact & contact)
{
  // It was in both outlines, where its steps cancel.
  m_OutlineArea -= 2 * contact.area;
  m_OutlineLogSlopes -= 2 * contact.logSlopes;
  m_OutlineLevels.Add(contact.levels, -2.0);
  m_Interior.Dissolve(contact.area, contact.logSlopes);
}

void
Body::Refresh(const JoinSetting & setting)
{
  // A few faces at the inner slope stand in until boundaries have dissolved.
  constexpr double PriorArea = 3;
  const int        channels = m_Interior.fit.level.size();
  m_Size = LogOf(Size());
  m_Slope = static_cast<float>(m_Interior.logSlopes / m_Interior.slopeWeight);
  m_DissolvedSlope =
    static_cast<float>((m_Interior.dissolvedLogSlopes + PriorArea * m_Slope) / (m_Interior.dissolvedArea + PriorArea));
  // Slopes keep the noise of one channel, and these two must match them.
  const auto spreadOf = [channels](double variance) {
    return LogOfRoot(std::max(variance - (channels - 1), variance / channels));
  };
  m_Spread = spreadOf(m_Interior.squares / Size());
  m_PlateauSpread = spreadOf(m_Interior.plateauSquares / m_Interior.plateau.weight);
  m_PlateauOffset = LogOfRoot(m_Interior.plateau.level.SquaredDistance(m_Interior.fit.level));
  m_Roughness = static_cast<float>(m_Interior.logRoughness / Size()) - LogOf(channels) / 2;
  m_Form = Form(m_Interior.moments, setting);
}

Body::Features
Body::FeaturesOf(const Contact & contact, const Body & a, const Body & b, const JoinSetting & setting)
{
  const std::array<const Body *, 2> sides{ a.Size() <= b.Size() ? &a : &b, a.Size() <= b.Size() ? &b : &a };
  const double                      perArea = 1 / contact.area;
  const auto                        slope = static_cast<float>(contact.logSlopes * perArea);
  const float                       area = LogOf(contact.area);
  const auto                        perDimension = 1 / static_cast<float>(setting.dimension);
  const auto                        sum = [&](auto termOf) { return contact.levels.Sum(termOf); };
  const auto                        dot = [&](auto first, auto second) {
    return sum([&](int channel) { return first(channel) * second(channel); });
  };

  // How a side's level leads to that of this boundary, and to that of the rest of its outline. One more face, like this
  // boundary's, gives an enclosed part such a rest.
  const std::array perRest{ 1 / (std::max(sides[0]->m_OutlineArea - contact.area, 0.0) + 1),
                            1 / (std::max(sides[1]->m_OutlineArea - contact.area, 0.0) + 1) };
  const auto       toBoundary = [&](int side, int channel) {
    return contact.levels[channel] * perArea - sides[side]->m_Interior.fit.level[channel];
  };
  const auto toRest = [&](int side, int channel) {
    return (sides[side]->m_OutlineLevels[channel] - contact.levels[channel] * (1 - perArea)) * perRest[side] -
           sides[side]->m_Interior.fit.level[channel];
  };

  Features              features{};
  float *               next = features.data();
  std::array<double, 2> boundarySquares{};
  std::array<double, 2> restSquares{};
  for (const int side : { 0, 1 })
  {
    const Body & body = *sides[side];
    boundarySquares[side] = sum([&](int channel) { return toBoundary(side, channel) * toBoundary(side, channel); });
    restSquares[side] = sum([&](int channel) { return toRest(side, channel) * toRest(side, channel); });
    const double product = sum([&](int channel) { return toBoundary(side, channel) * toRest(side, channel); });
    const float  outline = LogOf(body.m_OutlineArea);
    *next++ = body.m_Size * perDimension;
    *next++ = body.m_Slope - slope;
    *next++ = body.m_DissolvedSlope - slope;
    *next++ = static_cast<float>((body.m_OutlineLogSlopes - contact.logSlopes + slope) * perRest[side]) - slope;
    *next++ = body.m_Spread - slope;
    *next++ = body.m_Roughness - slope;
    *next++ = LogOfRoot(boundarySquares[side]) - slope;
    *next++ = LogOfRoot(restSquares[side]) - slope;
    *next++ = Likeness(product, boundarySquares[side], restSquares[side]);
    *next++ = area - outline;
    *next++ = outline - body.m_Size * (1 - perDimension);
    *next++ = body.m_Form.fill;
    *next++ = body.m_Form.elongation;
    *next++ = body.m_PlateauSpread - slope;
    *next++ = body.m_PlateauOffset - slope;

    // The mean step outwards, over this boundary and over the rest of the outline.
    const double outwards = &body == &a ? perArea : -perArea;
    const auto   own = [&](int channel) { return contact.nearSteps[channel] * outwards; };
    const auto   rest = [&](int channel) {
      return (body.m_OutlineSteps[channel] - own(channel) * (contact.area - 1)) * perRest[side];
    };
    const double restSquare = dot(rest, rest);
    *next++ = LogOfStep(restSquare) - slope;
    *next++ = Likeness(dot(own, rest), dot(own, own), restSquare);
  }

  Moments joined = sides[0]->m_Interior.moments;
  joined.Absorb(sides[1]->m_Interior.moments);
  const Form  form(joined, setting);
  const auto  share = static_cast<float>(sides[0]->Size() / joined.count);
  const float nearStep = LogOfStep(contact.nearSteps.SquaredLength() * perArea * perArea);
  *next++ = form.fill;
  *next++ = form.elongation;
  // A small part moves the union's fill by little, so the change counts for each of its pixels.
  constexpr float LeastShare = 0.05F;
  *next++ = (form.fill - sides[1]->m_Form.fill) / (share + LeastShare);
  *next++ = Likeness(sum([&](int channel) { return toBoundary(0, channel) * toBoundary(1, channel); }),
                     boundarySquares[0],
                     boundarySquares[1]);
  *next++ =
    Likeness(sum([&](int channel) { return toRest(0, channel) * toRest(1, channel); }), restSquares[0], restSquares[1]);
  *next++ = LogOfRoot(a.m_Interior.fit.level.SquaredDistance(b.m_Interior.fit.level)) - slope;
  *next++ = nearStep - slope;
  *next++ = LogOfStep(contact.farSteps.SquaredLength() * perArea * perArea) - nearStep;
  *next++ = contact.lowestLogSlope - slope;
  *next++ = area / static_cast<float>(std::max(setting.dimension - 1, 1));
  *next++ = static_cast<float>(contact.area / sides[0]->m_OutlineArea);
  *next++ = share;
  // Beyond a few sigmas, a cleaner image must not change the answer.
  constexpr float FarAboveNoise = 1.5F;
  *next++ = std::min(slope, FarAboveNoise);
  *next++ = setting.dimension == NumberOfAxes;
  const float     apart = LogOfRoot(a.m_Interior.plateau.level.SquaredDistance(b.m_Interior.plateau.level));
  constexpr float Decisive = 3;
  *next++ = apart - slope;
  *next++ = std::clamp(apart - std::max(a.m_PlateauSpread, b.m_PlateauSpread), -Decisive, Decisive);

  // The projected area over the area, and over each side's mean cross-section. A tube has no neck by these.
  const Point  normal = NormalOf(contact, setting);
  const double projectedSquare = std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
  *next++ = std::max(LogOfRoot(projectedSquare) - area, -Decisive);
  for (const Body * side : sides)
  {
    // A bar's length is the root of 12 times its variance.
    const Moments::Matrix covariance = side->m_Interior.moments.Covariance(setting.spacing);
    *next++ = std::max(LogOfRoot(12 * Moments::Along(covariance, normal)) - side->m_Size, -Decisive);
  }
  return features;
}

} // namespace itk::icseg
