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
#include "model/icsegImageModel.h"

#include "icsegSegmentation.h"
#include "model/icsegCameraNoise.h"
#include "model/icsegLineShapes.h"
#include "model/icsegNoiseEstimate.h"
#include "model/icsegWhitening.h"

#include <numeric>
#include <set>
#include <sstream>

namespace itk::icseg
{
namespace
{
struct ScanConstants
{
  /** A surface is more predictable than a curve, and at ln 3 for each face it erodes thin anatomy. */
  double faceWeightInVolumes;

  /** Sigma comes from pixels this far apart. Beyond 1 it takes in fine texture, which regions should not follow. */
  int lag;
};
constexpr ScanConstants ForRegions{ 0.7, 2 };
constexpr ScanConstants ForClasses{ 0.5, 1 };

void
VerifyValuesFitLaw(const Range & range, NoiseModelEnum law)
{
  if (law != NoiseModelEnum::Gaussian && law != NoiseModelEnum::Camera && range.minimum < 0)
  {
    const char *       name = law == NoiseModelEnum::Speckle   ? "Speckle"
                              : law == NoiseModelEnum::Poisson ? "Poisson"
                                                               : "Rician";
    std::ostringstream message;
    message << name << " noise cannot produce negative values, but the image goes down to " << range.minimum << '.';
    throw Error(message.str());
  }
  if (law == NoiseModelEnum::Poisson && range.hasFractions)
  {
    throw Error("Poisson noise produces whole counts, but the image has values that are not integers.");
  }
}

double
ChooseScale(const Range & range, NoiseModelEnum law)
{
  const double  largest = std::max(-range.minimum, range.maximum);
  constexpr int LowestExponent = -1000;
  return law == NoiseModelEnum::Poisson || largest <= 0
           ? 1.0
           : std::ldexp(1.0, -std::max(std::ilogb(largest), LowestExponent));
}

NoiseLaw
ChooseLaw(const Survey & survey, int channel, NoiseModelEnum law, double scale)
{
  if (law == NoiseModelEnum::Camera)
  {
    return IsFreeOfNoise(survey) ? NoiseLaw() : FitCameraNoise(survey.lines, channel, scale);
  }
  return { law, std::min(survey.ranges[channel].smallestPositive * scale, 1.0) / 2 };
}

/** Faces count in proportion to their area. */
std::array<double, NumberOfAxes>
FaceWeights(const Grid & grid, double mean)
{
  std::array<double, NumberOfAxes> weights{};
  double                           sum = 0.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    weights[axis] = grid.size[axis] > 1 ? 1 / grid.spacing[axis] : 0.0;
    sum += weights[axis];
  }
  for (double & weight : weights)
  {
    weight = weight > 0 ? weight / sum * grid.Dimension() * mean : 0.0;
  }
  return weights;
}

/** The least difference between neighbours, or 0 if they have none. */
double
GreyLevelOf(const std::vector<SampleLine> & lines, int channel)
{
  double least = INFINITY;
  for (const SampleLine & line : lines)
  {
    for (int index = 1; index < SampleLine::Length; ++index)
    {
      const double step = std::abs(line.Channel(channel)[index] - line.Channel(channel)[index - 1]);
      least = step > 0 ? std::min(least, step) : least;
    }
  }
  return std::isinf(least) ? 0.0 : least;
}

void
Stabilise(std::vector<SampleLine> & lines, const ImageModel & model, NoiseModelEnum law)
{
  for (int channel = 0; channel < model.NumberOfChannels(); ++channel)
  {
    // A camera's dark noise may be under one grey level. The variogram copes with that only if levels are even.
    constexpr double     Negligible = 1e-9;
    const ChannelModel & own = model.channels[channel];
    const bool           isRounded = law == NoiseModelEnum::Camera && !own.law.IsGaussian();
    const double         greyLevel = isRounded ? GreyLevelOf(lines, channel) * own.scale : 0.0;
    for (SampleLine & line : lines)
    {
      for (double & value : line.Channel(channel))
      {
        value = own.law.Stabilised(value * own.scale);
        value = greyLevel > Negligible ? greyLevel * std::round(value / greyLevel) : value;
      }
    }
  }
}

/** Lines of one channel: the sum of the given ones, each times its factor. */
std::vector<SampleLine>
Mixed(const std::vector<SampleLine> & lines, const PerChannel & factors)
{
  std::vector<SampleLine> mixed;
  mixed.reserve(lines.size());
  for (const SampleLine & line : lines)
  {
    mixed.push_back({ line.rank, line.axis, {}, {} });
    for (int index = 0; index < SampleLine::Length; ++index)
    {
      mixed.back().values[index] =
        factors.Sum([&](int channel) { return factors[channel] * line.Channel(channel)[index]; });
    }
  }
  return mixed;
}

/** The factors that pick out one channel. */
PerChannel
Only(int chosen, int channels, double factor = 1.0)
{
  return PerChannel::From(channels, [&](int channel) { return channel == chosen ? factor : 0.0; });
}

/** Chooses the model's statistics, and returns their noise. */
template <typename TEstimate>
NoiseEstimate
WhitenChannels(ImageModel &                    model,
               const std::vector<SampleLine> & lines,
               const Parameters &              parameters,
               TEstimate &&                    estimate)
{
  const int       channels = model.NumberOfChannels();
  const bool      hasUnit = parameters.noiseModel != NoiseModelEnum::Speckle;
  const auto      unitOf = [&](int channel) { return hasUnit ? model.channels[channel].scale : 1.0; };
  const Whitening whitening = FindWhitening(lines, channels);
  const int       first = whitening.keptChannels.front();
  model.sigmaScale = unitOf(first);
  model.whitening = whitening.rows;

  // A given sigma holds for every channel, and says that their noise is independent.
  const double given = parameters.noiseStandardDeviation;
  for (size_t row = 0; given > 0 && row < model.whitening.size(); ++row)
  {
    model.whitening[row] =
      Only(whitening.keptChannels[row], channels, unitOf(first) / unitOf(whitening.keptChannels[row]));
  }
  for (int channel = 0; channel < channels; ++channel)
  {
    const NoiseEstimate own = estimate(Mixed(lines, Only(channel, channels)));
    model.channels[channel].sigma = given > 0 ? given : own.sigma / unitOf(channel);
    model.channels[channel].typicalValue = own.typicalValue;
  }

  NoiseEstimate noise;
  model.typicalValue = PerChannel::Zeros(model.NumberOfStatistics());
  for (int row = 0; row < model.NumberOfStatistics(); ++row)
  {
    // The covariance gave the directions, and the variogram gives each its size. It may not shrink one by much, since a
    // channel without noise would then pass on that of the others.
    constexpr double    SmallestShare = 0.5;
    const NoiseEstimate own = estimate(Mixed(lines, model.whitening[row]));
    noise = row == 0 ? own : noise;
    const double factor =
      given > 0 || noise.sigma == 0 ? 1.0 : noise.sigma / std::max(own.sigma, SmallestShare * noise.sigma);
    model.whitening[row].ForEach([&](int channel) { model.whitening[row][channel] *= factor; });
    model.typicalValue[row] = own.typicalValue * factor;
    noise.correlationFactor += (own.correlationFactor - noise.correlationFactor) / (row + 1);
  }
  return noise;
}

/** The least step between the values, if there are no more of them than classes, as in a label image. Otherwise 0. */
double
StepBetweenLabels(const std::vector<SampleLine> & lines, size_t classes)
{
  std::set<double> values;
  for (auto line = lines.begin(); line != lines.end() && values.size() <= classes; ++line)
  {
    std::copy_if(line->values.begin(), line->values.end(), std::inserter(values, values.end()), [](double value) {
      return !std::isnan(value);
    });
  }
  if (values.size() < 2 || values.size() > classes)
  {
    return 0.0;
  }
  std::vector<double> steps;
  std::adjacent_difference(values.begin(), values.end(), std::back_inserter(steps));
  return *std::min_element(steps.begin() + 1, steps.end());
}

/** The wider a ramp, the more a shell within it would gain. The factor of correlated noise lessens that gain already.
 */
float
BlurFactorOf(double edgeWidth, double correlationFactor)
{
  constexpr double UsualWidth = 2.1;
  const double     widths = edgeWidth / UsualWidth;
  return static_cast<float>(std::max(std::min(widths * widths * widths, 10.0) / correlationFactor, 1.0));
}

/** Measures sigma at `lag`, unless it was given, and under the scan model the correlation too. */
void
MeasureNoise(ImageModel &            model,
             std::vector<SampleLine> lines,
             const Grid &            grid,
             const Parameters &      parameters,
             int                     lag,
             const Executor &        executor)
{
  const bool isScan = parameters.imageModel == ImageModelEnum::Scan;
  const bool hasEvenLevels =
    parameters.noiseModel != NoiseModelEnum::Speckle && parameters.noiseModel != NoiseModelEnum::Poisson;
  const auto estimate = [&](std::vector<SampleLine> channel) {
    return EstimateNoise(std::move(channel), grid.Dimension(), lag, isScan, hasEvenLevels, executor);
  };
  Stabilise(lines, model, LawOf(parameters));
  NoiseEstimate noise;
  if (model.NumberOfChannels() == 1)
  {
    noise = estimate(std::move(lines));
    model.typicalValue = model.channels.front().typicalValue = noise.typicalValue;
  }
  else
  {
    noise = WhitenChannels(model, lines, parameters, estimate);
  }
  model.correlation = noise.correlation;
  model.correlationFactor = noise.correlationFactor;
  model.sigma = noise.sigma;
  model.repeatsPixels = noise.repeatsPixels;
  if (parameters.noiseModel == NoiseModelEnum::Poisson)
  {
    // Counts fix their own variance. A scanner's gain can only add to it.
    model.sigma = isScan ? std::max(model.sigma, 1.0) : 1.0;
  }
  model.sigmaIsFixed = model.sigma > 0 && (isScan || LawOf(parameters) != NoiseModelEnum::Gaussian);
}
} // namespace

void
ImageModel::ToStatistics(const double * values, size_t count, double * statistics) const
{
  if (whitening.empty() && law.IsGaussian())
  {
    std::copy_n(values, count, statistics);
    return;
  }
  if (whitening.empty())
  {
    std::transform(values, values + count, statistics, [this](double value) { return law.Statistic(value); });
    return;
  }
  std::fill_n(statistics, whitening.size() * count, 0.0);
  std::vector<double> stabilised;
  for (int channel = 0; channel < NumberOfChannels(); ++channel)
  {
    const double * plane = values + channel * count;
    if (const ChannelModel & own = channels[channel]; !own.law.IsGaussian())
    {
      stabilised.resize(count);
      std::transform(plane, plane + count, stabilised.begin(), [&](double value) { return own.law.Stabilised(value); });
      plane = stabilised.data();
    }
    for (size_t row = 0; row < whitening.size(); ++row)
    {
      const double factor = whitening[row][channel];
      double *     sums = statistics + row * count;
      for (size_t pixel = 0; factor != 0 && pixel < count; ++pixel)
      {
        sums[pixel] += factor * plane[pixel];
      }
    }
  }
}

ImageModel
ChooseImageModel(Survey             survey,
                 const Grid &       grid,
                 const Parameters & parameters,
                 Purpose            purpose,
                 const Executor &   executor)
{
  const bool            forClasses = purpose == Purpose::Classes;
  const NoiseModelEnum  law = LawOf(parameters);
  const bool            isScan = parameters.imageModel == ImageModelEnum::Scan;
  const ScanConstants & constants = forClasses ? ForClasses : ForRegions;
  const auto            channels = static_cast<int>(survey.ranges.size());

  ImageModel model;
  model.ignoredValue = parameters.ignoredValue;
  model.channels.clear();
  for (int channel = 0; channel < channels; ++channel)
  {
    VerifyValuesFitLaw(survey.ranges[channel], law);
    const double scale = ChooseScale(survey.ranges[channel], law);
    model.channels.push_back({ scale,
                               ChooseLaw(survey, channel, law, scale),
                               0.0,
                               {},
                               survey.ranges[channel].minimum * scale,
                               survey.ranges[channel].maximum * scale });
    if (channels > 1)
    {
      model.whitening.push_back(Only(channel, channels));
    }
  }
  model.typicalValue = PerChannel::Zeros(channels);
  model.sigmaScale = law == NoiseModelEnum::Speckle ? 1.0 : model.channels.front().scale;
  if (isScan)
  {
    model.meanFaceWeight = grid.Dimension() == 3 ? constants.faceWeightInVolumes : 1.0;
    model.faceWeight = FaceWeights(grid, model.meanFaceWeight);
  }
  const bool isNoisy = !IsFreeOfNoise(survey);
  if (isNoisy)
  {
    const bool   mayBeLabels = forClasses && isScan && channels == 1 && law == NoiseModelEnum::Gaussian;
    const double step = mayBeLabels ? StepBetweenLabels(survey.lines, parameters.numberOfClasses) : 0.0;
    const bool   seeksShapes = purpose != Purpose::Features && NoiseModelOf(parameters) == NoiseModelEnum::Automatic;
    const double edgeWidth = seeksShapes ? EdgeWidth(survey.lines) : 1.0;
    const std::optional<double> amongLines =
      seeksShapes && channels == 1 ? NoiseAmongThinLines(survey.lines) : std::nullopt;
    MeasureNoise(model, std::move(survey.lines), grid, parameters, isScan ? constants.lag : 1, executor);
    if (amongLines > 0.0 && model.correlationFactor > 2)
    {
      model.sigma = std::min(model.sigma, *amongLines * model.sigmaScale);
      model.correlation = {};
      model.correlationFactor = 1.0;
    }
    model.repeatsPixels = model.repeatsPixels && seeksShapes;
    model.blurFactor = BlurFactorOf(edgeWidth, model.correlationFactor);
    if (step > 0)
    {
      // Each value is a class's level, so most differences are edges. The noise only has to explain stray pixels.
      constexpr double SigmasPerStep = 3;
      model.sigma = std::min(model.sigma, step * model.sigmaScale / SigmasPerStep);
      model.correlation = {};
      model.correlationFactor = 1.0;
    }
  }
  if (parameters.noiseStandardDeviation > 0)
  {
    model.sigma = parameters.noiseStandardDeviation * model.sigmaScale;
    model.sigmaIsFixed = true;
  }
  model.weighsSlopes = isNoisy && isScan && model.sigma > 0;
  // The square of sigma has to be representable.
  model.sigma = model.sigma > 0 ? std::clamp(model.sigma, 1e-100, 1e100) : 0.0;
  model.law = channels > 1 ? NoiseLaw() : model.channels.front().law.WithSigma(model.sigma);

  if (parameters.biasCorrection)
  {
    if (const std::optional<int> channel = SignedChannelOf(survey.points))
    {
      throw Error("A bias field is a gain, which cannot explain the negative values of " +
                  (channels == 1 ? "this image" : "channel " + std::to_string(*channel + 1)) +
                  ". CT and other signed images have no such field: leave the bias correction off.");
    }
    const std::vector<BiasField> fields =
      FitBiasFields(survey.points, grid, forClasses ? parameters.numberOfClasses : 0, executor);
    for (size_t channel = 0; isNoisy && channel < fields.size(); ++channel)
    {
      model.channels[channel].bias = fields[channel];
    }
  }
  return model;
}
} // namespace itk::icseg
