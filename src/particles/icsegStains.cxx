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
#include "particles/icsegStains.h"

#include "arrays/icsegFilters.h"
#include "model/icsegCholesky.h"

namespace itk::icseg
{
namespace
{
Samples
MixedSamples(const ChannelSamples & samples, const Mixture & mixture)
{
  Samples mixed(samples.size());
  for (size_t octave = 0; octave < samples.size(); ++octave)
  {
    for (const std::vector<Field> & channels : samples[octave])
    {
      mixed[octave].push_back(Mixed(channels, mixture));
    }
  }
  return mixed;
}

/** The mean size of what smoothing takes out. With a width of a cell that is mostly noise. */
double
DetailOf(Field field, double width)
{
  FillGaps(field);
  const Field smooth = Smoothed(field, width);
  double      sum = 0.0;
  for (size_t cell = 0; cell < field.size(); ++cell)
  {
    sum += std::abs(field[cell] - smooth[cell]);
  }
  return sum / static_cast<double>(field.size());
}

/** The difference of the means inside and outside the particles, over the covariance outside. */
Mixture
Discriminant(const ChannelSamples & samples, const Pyramid & pyramid, const Scale & scale)
{
  const int          octave = std::min(pyramid.For(scale.radius), static_cast<int>(samples.size()) - 1);
  std::vector<Field> channels = samples[octave].front();
  Field              brightness = Mixed(channels, pyramid.GetMixture());
  pyramid.FillOutside(brightness, octave, scale.isDark);
  const Field inside = Resampled(Detect(brightness, pyramid.Noise(octave), scale).inside, brightness.grid.size);

  const size_t count = channels.size();
  const auto   meanWhere = [&](bool isInside, auto valueAt) {
    double sum = 0.0;
    double cells = 0.0;
    for (size_t cell = 0; cell < inside.size(); ++cell)
    {
      const double value = valueAt(cell);
      const bool   counts = (inside[cell] > 0) == isInside && !std::isnan(value);
      sum += counts ? value : 0.0;
      cells += counts;
    }
    return sum / std::max(cells, 1.0);
  };
  Mixture             mixture{};
  std::vector<double> covariance(count * count);
  for (size_t row = 0; row < count; ++row)
  {
    Field &    own = channels[row];
    const auto ground = static_cast<float>(meanWhere(false, [&](size_t cell) { return own[cell]; }));
    std::for_each(own.values.begin(), own.values.end(), [ground](float & value) { value -= ground; });
    mixture[row] = meanWhere(true, [&](size_t cell) { return own[cell]; });
    for (size_t column = 0; column <= row; ++column)
    {
      covariance[row * count + column] =
        meanWhere(false, [&](size_t cell) { return double{ own[cell] } * channels[column][cell]; });
    }

    // Without this ridge, the mixture would follow faint differences of colour, such as those of compression.
    constexpr double Ridge = 0.05;
    covariance[row * count + row] *= 1 + Ridge;
  }
  Cholesky(covariance, static_cast<int>(count)).Solve(mixture.data());

  // Dark particles stay dark.
  const double size =
    std::accumulate(mixture.begin(), mixture.end(), 0.0, [](double sum, double each) { return sum + std::abs(each); });
  std::for_each(mixture.begin(), mixture.end(), [&](double & each) { each /= scale.isDark ? -size : size; });
  return mixture;
}
} // namespace

Stain
ChooseStain(const ChannelSamples & samples,
            const Pyramid &        pyramid,
            const ImageModel &     model,
            const Parameters &     parameters,
            const Executor &       executor)
{
  const auto lookWith = [&](Pyramid own) {
    const Samples mixed = MixedSamples(samples, own.GetMixture());
    own.DoubtNoise(mixed.front().front());
    return Stain{ own, FindScales(mixed, own, parameters, executor) };
  };
  Stain best = lookWith(pyramid);
  if (model.NumberOfStatistics() == 1)
  {
    return best;
  }

  // Evidence is compared as if all mixtures had the same contrast. A rival must be clearly better.
  const std::vector<Field> & finest = samples.front().front();
  const auto                 detailOf = [&](const Mixture & mixture, double cells) {
    return DetailOf(Mixed(finest, mixture), cells * pyramid.CellSide(0));
  };
  const auto worthOf = [&](const Stain & stain) {
    constexpr double WideCells = 24;
    return stain.sizing.evidence / std::pow(detailOf(stain.pyramid.GetMixture(), WideCells), 0.75);
  };
  const double firstNoise = detailOf(pyramid.GetMixture(), 1);
  double       bestWorth = worthOf(best);
  const auto   tryMixture = [&](const Mixture & mixture) {
    constexpr double Clearly = 1.1;
    if (const double gainOfNoise = detailOf(mixture, 1) / firstNoise; gainOfNoise > 0)
    {
      Pyramid own = pyramid;
      own.Remix(mixture, gainOfNoise);
      Stain rival = lookWith(own);
      if (const double worth = worthOf(rival); worth > Clearly * bestWorth)
      {
        best = std::move(rival);
        bestWorth = worth;
      }
    }
  };

  constexpr int MostAlone = 8;
  for (int channel = 0; channel < std::min(model.NumberOfChannels(), MostAlone); ++channel)
  {
    Mixture alone{};
    alone[channel] = 1;
    tryMixture(alone);
  }
  if (!best.sizing.scales.empty())
  {
    tryMixture(Discriminant(samples, best.pyramid, best.sizing.scales.front()));
  }
  return best;
}

} // namespace itk::icseg
