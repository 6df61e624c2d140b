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
#include "model/icsegNoiseEstimate.h"

#include "icsegParallelFor.h"
#include "model/icsegVariogram.h"

#include <cmath>
#include <cstddef>
#include <set>

namespace itk::icseg
{
namespace
{
/** A noisy image enlarged by repeating pixels has no lone pixels, but it keeps changing among many values. */
bool
IsEnlargedNoise(const std::vector<SampleLine> & lines, int channel)
{
  constexpr size_t                 ManyValues = 16;
  std::set<double>                 values;
  std::array<double, NumberOfAxes> pairs{};
  std::array<double, NumberOfAxes> changes{};
  for (const SampleLine & line : lines)
  {
    for (int index = 1; index < SampleLine::Length; ++index)
    {
      const double difference = std::abs(line.Channel(channel)[index] - line.Channel(channel)[index - 1]);
      pairs[line.axis] += difference >= 0;
      changes[line.axis] += difference > 0;
      if (difference > 0 && values.size() <= ManyValues)
      {
        values.insert(line.Channel(channel)[index]);
      }
    }
  }
  // Flat blocks may be thin along one axis, so rarer changes count only if all axes have them.
  constexpr double Frequent = 0.24;
  constexpr double FrequentOnAllAxes = 0.16;
  const auto       sum = [](const auto & counts) { return counts[0] + counts[1] + counts[2]; };
  const auto       keepsChanging = [&](int axis) { return changes[axis] >= FrequentOnAllAxes * pairs[axis]; };
  return values.size() > ManyValues &&
         (sum(changes) >= Frequent * sum(pairs) || (keepsChanging(0) && keepsChanging(1) && keepsChanging(2)));
}

/** The correlation between neighbours that the rise of the variogram from lag 1 to lag 2 would mean. If correlation
 * falls off as a Gaussian, that rise is a factor of 1 + r + r^2 + r^3. */
double
CorrelationFromRise(double rise)
{
  constexpr double Step = 0.005;
  constexpr double Highest = 0.95;
  double           r = 0.0;
  while (r < Highest && 1 + r * (1 + r * (1 + r)) < rise)
  {
    r += Step;
  }
  return r;
}

/** The correlation of noise between neighbours. Noise's differences level off with distance, while anatomy's keep
 * growing, so the far trend of the variogram, followed back, gives the variance that is noise. */
double
NoiseCorrelation(const Variogram & variogram, int axis)
{
  const auto   variance = [&](int lag) { return std::pow(variogram.Sigma(lag, axis), 2); };
  const double adjacent = variance(1);
  if (adjacent == 0)
  {
    return 0.0;
  }
  const double atMost = CorrelationFromRise(variance(2) / adjacent);

  const auto plateauFrom = [&](int lag) {
    // Anatomy's variogram is steeper near lag 0 than far out.
    constexpr double TrendFactor = 2.0;
    const double     far = variance(lag);
    const double     twiceAsFar = variance(2 * lag);
    return twiceAsFar > 0 ? far - TrendFactor * std::max(twiceAsFar - far, 0.0) : 0.0;
  };
  // Fine anatomy also levels off in the end, so look further only for noise too smooth to have done so by lag 4.
  constexpr double Smooth = 0.7;
  const double     plateau = std::max({ plateauFrom(4), atMost > Smooth ? plateauFrom(6) : 0.0, adjacent });
  // The steep trend errs low, so it only has to come close to confirm the more precise figure from the rise.
  constexpr double Leeway = 1.1;
  const double     correlation = std::min(Leeway * (1 - adjacent / plateau), atMost);

  // Dense edges hide the plateau. But if the variogram bends by lag 4 as that of such noise would, it is mostly noise.
  constexpr double Notable = 0.3;
  constexpr double Surely = 0.8;
  if (atMost > Notable && variance(4) / adjacent < (1 - std::pow(atMost, 16)) / (1 - atMost) + Notable)
  {
    return std::max(correlation, std::min(atMost, Surely));
  }
  constexpr double SamplingError = 0.1;
  return correlation > SamplingError ? correlation : 0.0;
}

/** How much the variance of a long average exceeds that of white noise, if correlation falls off as a Gaussian. */
double
LongRunFactor(double correlation)
{
  double factor = 1.0;
  for (int lag = 1; lag < SampleLine::Length; ++lag)
  {
    factor += 2 * std::pow(correlation, lag * lag);
  }
  return factor;
}

double
Median(const std::vector<SampleLine> & lines)
{
  std::vector<double> values;
  for (const SampleLine & line : lines)
  {
    if (const double value = line.values[SampleLine::Length / 2]; !std::isnan(value))
    {
      values.push_back(value);
    }
  }
  if (values.empty())
  {
    return 0.0;
  }
  const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}
} // namespace

bool
IsFreeOfNoise(const Survey & survey)
{
  const auto       lone = static_cast<double>(survey.lonePixels);
  const auto       uneven = static_cast<double>(survey.unevenPixels);
  constexpr double ShareUnderStrongNoise = 0.4;
  // Noise of less than a grey level leaves most pixels equal, but still more lone ones than a few drawn dots would.
  constexpr double ShareUnderFaintNoise = 0.02;
  constexpr double FewDots = 8;
  constexpr double FewDotsPerPixel = 0.002;
  if (lone > ShareUnderStrongNoise * uneven ||
      lone > std::max({ ShareUnderFaintNoise * uneven, FewDots, FewDotsPerPixel * static_cast<double>(survey.pixels) }))
  {
    return false;
  }

  for (size_t channel = 0; channel < survey.ranges.size(); ++channel)
  {
    if (IsEnlargedNoise(survey.lines, static_cast<int>(channel)))
    {
      return false;
    }
  }
  return true;
}

NoiseEstimate
EstimateNoise(std::vector<SampleLine> lines,
              int                     dimension,
              int                     lag,
              bool                    isCorrelated,
              bool                    hasEvenLevels,
              const Executor &        executor)
{
  NoiseEstimate noise;
  noise.typicalValue = Median(lines);
  const Variogram variogram(std::move(lines), hasEvenLevels);

  // The axes and the two lags share nothing, and the whole run waits for them. The longer jobs go first.
  std::array<double, 2>            sigmas{};
  std::array<double, NumberOfAxes> repeats{};
  const size_t                     axes = isCorrelated ? NumberOfAxes : 0;
  ParallelFor(executor, axes + sigmas.size(), [&](size_t job) {
    if (job < axes)
    {
      noise.correlation[job] = NoiseCorrelation(variogram, static_cast<int>(job));
      repeats[job] = variogram.ShareOfRepeats(static_cast<int>(job));
    }
    else
    {
      sigmas[job - axes] = variogram.Sigma(job == axes ? lag : 1);
    }
  });

  double correlationAtLag = 0.0;
  for (int axis = 0; isCorrelated && axis < NumberOfAxes; ++axis)
  {
    // Only patches a few pixels wide can be mistaken for regions, and they feel about the root of the full factor.
    noise.correlationFactor *= std::sqrt(LongRunFactor(noise.correlation[axis]));
    // A pixel that is repeated k times is one measurement.
    constexpr double EveryOther = 0.45;
    noise.correlationFactor /= 1 - repeats[axis];
    noise.repeatsPixels = noise.repeatsPixels || repeats[axis] > EveryOther;
    correlationAtLag += std::pow(noise.correlation[axis], lag * lag) / std::max(dimension, 1);
  }
  const double roundingNoise = variogram.Quantum() / std::sqrt(12.0);
  noise.sigma = std::max({ sigmas[0] / std::sqrt(1 - correlationAtLag), sigmas[1], roundingNoise });
  return noise;
}

} // namespace itk::icseg
