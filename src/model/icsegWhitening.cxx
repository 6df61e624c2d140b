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
#include "model/icsegWhitening.h"

#include "model/icsegCholesky.h"

#include <cstddef>
#include <numeric>

namespace itk::icseg
{
namespace
{
/** A copy in single precision differs from its original by less than this share of the variance. */
constexpr double CopyTolerance = 1e-8;

/** Differences across edges are large, so each round keeps only this share, those nearest to 0. That shrinks the
 * covariance of Gaussian noise without changing its shape. */
constexpr double KeptShare = 0.6;
constexpr int    Rounds = 6;

/** A channel without noise is given this share of its edges' variance. */
constexpr double LeastShare = 1e-4;

/** Differences between pixels 2 apart, with the channels of each side by side. */
std::vector<double>
Differences(const std::vector<SampleLine> & lines, int channels)
{
  constexpr int       Lag = 2;
  const int           step = std::max(channels / 2, Lag);
  std::vector<double> differences;
  for (const SampleLine & line : lines)
  {
    for (int index = Lag + static_cast<int>(line.rank % Lag); index < SampleLine::Length; index += step)
    {
      const auto difference = [&](int channel) {
        return line.Channel(channel)[index] - line.Channel(channel)[index - Lag];
      };
      bool differs = false;
      for (int channel = 0; channel < channels; ++channel)
      {
        differs = differs || std::abs(difference(channel)) > 0;
      }
      for (int channel = 0; differs && channel < channels; ++channel)
      {
        differences.push_back(difference(channel));
      }
    }
  }
  return differences;
}

std::vector<double>
Covariance(const std::vector<double> & differences, int channels, const std::vector<size_t> & chosen)
{
  std::vector<double> covariance(static_cast<size_t>(channels) * channels);
  for (const size_t index : chosen)
  {
    const double * difference = &differences[index * channels];
    for (int row = 0; row < channels; ++row)
    {
      const double share = difference[row] / static_cast<double>(chosen.size());
      for (int column = 0; column <= row; ++column)
      {
        covariance[row * channels + column] += share * difference[column];
      }
    }
  }
  return covariance;
}

/** What rounding to its grey levels adds to the variance of a channel's differences. */
double
RoundingVariance(const std::vector<double> & differences, int channels, int channel)
{
  double quantum = 0.0;
  for (size_t index = channel; index < differences.size(); index += channels)
  {
    const double size = std::abs(differences[index]);
    quantum = size > 0 && (quantum == 0 || size < quantum) ? size : quantum;
  }
  return quantum * quantum / 6;
}

std::vector<size_t>
Nearest(std::vector<double> differences, int channels, const Cholesky & metric)
{
  std::vector<std::pair<double, size_t>> distances;
  for (size_t index = 0; index < differences.size() / channels; ++index)
  {
    double * difference = &differences[index * channels];
    metric.Whiten(difference);
    distances.emplace_back(std::inner_product(difference, difference + channels, difference, 0.0), index);
  }
  std::sort(distances.begin(), distances.end());
  std::vector<size_t> nearest(static_cast<size_t>(std::ceil(KeptShare * static_cast<double>(distances.size()))));
  std::transform(distances.begin(),
                 distances.begin() + static_cast<ptrdiff_t>(nearest.size()),
                 nearest.begin(),
                 [](const auto & entry) { return entry.second; });
  return nearest;
}
} // namespace

Whitening
FindWhitening(const std::vector<SampleLine> & lines, int channels)
{
  const std::vector<double> differences = Differences(lines, channels);
  std::vector<size_t>       all(differences.size() / channels);
  std::iota(all.begin(), all.end(), size_t{ 0 });
  const std::vector<double> total = Covariance(differences, channels, all);
  const Cholesky            independent(total, channels, CopyTolerance);

  Cholesky noise = independent;
  for (int round = 0; round < Rounds; ++round)
  {
    std::vector<double> covariance = Covariance(differences, channels, Nearest(differences, channels, noise));
    for (int row = 0; row < channels; ++row)
    {
      covariance[row * channels + row] += RoundingVariance(differences, channels, row);
      for (int column = 0; column <= row; ++column)
      {
        double & entry = covariance[row * channels + column];
        entry = independent.Keeps(row) && independent.Keeps(column)
                  ? entry + LeastShare * total[row * channels + column]
                  : 0.0;
      }
    }
    noise = Cholesky(std::move(covariance), channels, 0.0);
  }

  std::vector<std::vector<double>> columns(channels, std::vector<double>(channels));
  Whitening                        whitening;
  for (int channel = 0; channel < channels; ++channel)
  {
    columns[channel][channel] = 1.0;
    noise.Whiten(columns[channel].data());
    if (noise.Keeps(channel))
    {
      whitening.keptChannels.push_back(channel);
    }
  }
  if (whitening.keptChannels.empty())
  {
    columns[0][0] = 1.0;
    whitening.keptChannels.push_back(0);
  }
  const int first = whitening.keptChannels.front();
  for (const int row : whitening.keptChannels)
  {
    whitening.rows.push_back(
      PerChannel::From(channels, [&](int channel) { return columns[channel][row] / columns[first][first]; }));
  }
  return whitening;
}
} // namespace itk::icseg
