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
LogOfStep(const PerChannel & steps, double area)
{
  return LogOf(Contact::Unflattened(std::sqrt(steps.SquaredLength()) / area) + Interior::LeastSlope);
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
Body::AddToOutline(const Contact & contact, double factor)
{
  m_OutlineArea += factor * contact.area;
  m_OutlineLogSlopes += factor * contact.logSlopes;
  m_OutlineLevels.Add(contact.levels, factor);
}

void
Body::Absorb(const Body & other)
{
  m_Interior.Absorb(other.m_Interior);
  m_OutlineArea += other.m_OutlineArea;
  m_OutlineLogSlopes += other.m_OutlineLogSlopes;
  m_OutlineLevels.Add(other.m_OutlineLevels);
}

void
Body::Dissolve(const Contact & contact)
{
  AddToOutline(contact, -2.0);
  m_Interior.dissolvedArea += contact.area;
  m_Interior.dissolvedLogSlopes += contact.logSlopes;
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
  const double variance = m_Interior.squares / Size();
  m_Spread = LogOfRoot(std::max(variance - (channels - 1), variance / channels));
  m_Roughness = static_cast<float>(m_Interior.logRoughness / Size()) - LogOf(channels) / 2;
  m_Form = Form(m_Interior.moments, setting);
}

float
Body::Salience(const Contact & contact, const Body & a, const Body & b)
{
  // What noise alone gives the mean step over one face, once boundaries have followed it.
  constexpr double StepOfNoise = 1.4;
  const int        channels = contact.levels.size();
  const double     noise = StepOfNoise * std::sqrt(channels / contact.area);
  const auto       stepOf = [&](const PerChannel & steps) {
    return std::max(Contact::Unflattened(std::sqrt(steps.SquaredLength()) / contact.area) - noise, 0.0);
  };

  // A boundary that is far gentler than one side is the foot of a halo. The near steps span 3 pixels.
  constexpr float HaloSteepness = 1.2F;
  const float     within = std::max(std::min(a.m_Slope, b.m_Slope), std::max(a.m_Slope, b.m_Slope) - HaloSteepness);
  const float     bySlope = LogOf(stepOf(contact.nearSteps) / 3 + LeastSquare) - within;

  // Noise hides a faint edge among the slopes, but not from the means. What they differ by beyond the step is a ramp.
  constexpr double ContrastWorth = 0.27;
  const double     apart = std::sqrt(a.m_Interior.fit.level.SquaredDistance(b.m_Interior.fit.level));
  const double     step = std::min(apart, stepOf(contact.farSteps));
  const auto  excessOf = [channels](const Body & body) { return body.m_Interior.squares / body.Size() - channels; };
  const float spread = LogOfRoot(std::max({ excessOf(a), excessOf(b), (apart - step) * (apart - step) / 12 }));
  return std::max(bySlope, LogOf(ContrastWorth * step + LeastSquare) - spread);
}

float
Body::Contrast(const Body & a, const Body & b)
{
  return LogOfRoot(a.m_Interior.fit.level.SquaredDistance(b.m_Interior.fit.level)) - std::max(a.m_Spread, b.m_Spread);
}

bool
Body::AreSeamless(const Contact & contact, const Body & a, const Body & b, const JoinSetting & setting)
{
  const double toBoundary = contact.levels.Sum([&](int channel) {
    const double step = contact.levels[channel] / contact.area - a.m_Interior.fit.level[channel];
    return step * step;
  });
  // In squared sigmas. A boundary's level is the less certain, since its ends may lie on the edges of other things.
  constexpr double BetweenLevels = 1.0 / 16;
  constexpr double ToBoundary = 0.6;
  const bool       arePlain = std::max(a.m_Spread, b.m_Spread) < LogOf(2);
  if (a.m_Interior.fit.level.SquaredDistance(b.m_Interior.fit.level) > BetweenLevels || toBoundary > ToBoundary ||
      !arePlain)
  {
    return false;
  }
  Moments joined = a.m_Interior.moments;
  joined.Absorb(b.m_Interior.moments);
  return Form(joined, setting).fill > (a.Size() > b.Size() ? a : b).m_Form.fill;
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
  }

  Moments joined = sides[0]->m_Interior.moments;
  joined.Absorb(sides[1]->m_Interior.moments);
  const Form  form(joined, setting);
  const auto  share = static_cast<float>(sides[0]->Size() / joined.count);
  const float nearStep = LogOfStep(contact.nearSteps, contact.area);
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
  *next++ = LogOfStep(contact.farSteps, contact.area) - nearStep;
  *next++ = contact.lowestLogSlope - slope;
  *next++ = area / static_cast<float>(std::max(setting.dimension - 1, 1));
  *next++ = static_cast<float>(contact.area / sides[0]->m_OutlineArea);
  *next++ = share;
  // Beyond a few sigmas, a cleaner image must not change the answer.
  constexpr float FarAboveNoise = 1.5F;
  *next++ = std::min(slope, FarAboveNoise);
  *next = setting.dimension == NumberOfAxes;
  return features;
}

} // namespace itk::icseg
