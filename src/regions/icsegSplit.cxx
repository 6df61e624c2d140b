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
#include "regions/icsegSplit.h"

namespace itk::icseg
{
namespace
{
/** Smoothing goes on until it averages about this many pixels, which shows a step of one sigma clearly. */
constexpr double SmoothedPixels = 25;

/** In standard deviations of the smoothed residual. */
constexpr double PatchLimit = 2.5;

/** A patch's level is biased outwards by its selection, so a second cut uses the levels that the first one found. */
constexpr int CutsPerPatch = 2;

/** What is left of `whole` without `part`, or nothing if that is too little to have a level. */
std::optional<Fit>
Remainder(const Fit & whole, const Fit & part)
{
  const double weight = whole.weight - part.weight;
  if (weight <= 1e-6 * whole.weight)
  {
    return std::nullopt;
  }
  return Fit{ weight, PerChannel::From(whole.level.size(), [&](int channel) {
                return whole.level[channel] + part.weight / weight * (whole.level[channel] - part.level[channel]);
              }) };
}
} // namespace

void
Split::Apply(Tile & tile, const NoiseLaw & law, const Prices & prices, Refinement & refinement)
{
  m_Tile = &tile;
  m_Law = law;
  m_Prices = prices;
  MeasureLabels();
  for (int channel = 0; channel < tile.numberOfStatistics; ++channel)
  {
    const float limit = static_cast<float>(PatchLimit) * SmoothResiduals(channel);
    tile.ForEachRow([&](int begin, int end) {
      for (int pixel = begin; pixel < end; ++pixel)
      {
        if (std::abs(m_Residuals[pixel]) > limit && tile.movable[pixel])
        {
          GatherPatch(pixel, limit);
          TryPatch(refinement);
        }
      }
    });
  }
}

void
Split::MeasureLabels()
{
  const Tile & tile = *m_Tile;
  Fit          run{ 0.0, PerChannel::Zeros(tile.numberOfStatistics) };
  m_Fits.assign(tile.origins.size(), run);
  tile.ForEachRow([&](int begin, int rowEnd) {
    for (int end = begin; begin < rowEnd; begin = end)
    {
      const int32_t label = tile.labels[begin];
      run.level.ForEach([&](int channel) {
        const double * statistics = tile.Statistics(channel);
        double         weight = 0.0;
        double         sum = 0.0;
        for (end = begin; end < rowEnd && tile.labels[end] == label; ++end)
        {
          weight += tile.weights[end];
          sum += tile.weights[end] * statistics[end];
        }
        run.weight = weight;
        run.level[channel] = sum / weight;
      });
      if (label != Tile::NoLabel)
      {
        m_Fits[label].Merge(run);
      }
    }
  });
}

float
Split::SmoothResiduals(int channel)
{
  const Tile &        tile = *m_Tile;
  const double *      statistics = tile.Statistics(channel);
  std::vector<double> precisions;
  std::vector<double> levels;
  for (const Fit & fit : m_Fits)
  {
    precisions.push_back(1 / std::sqrt(m_Prices.variance * m_Law.RelativeVariance(fit.level[channel])));
    levels.push_back(fit.level[channel]);
  }
  m_Residuals.assign(tile.Size(), 0.0F);
  tile.ForEachPixel([&](int pixel) {
    const int32_t label = tile.labels[pixel];
    m_Residuals[pixel] =
      static_cast<float>(tile.weights[pixel] * (statistics[pixel] - levels[label]) * precisions[label]);
  });

  // The sums of squares of the kernel (1 1 1), applied once, twice and three times.
  constexpr std::array<double, UsualHalo> KernelSquares{ 3, 19, 141 };
  const auto                              dimension = static_cast<double>(tile.axes.size());
  double                                  kernelSum = 1.0;
  double                                  variance = 1.0;
  for (size_t round = 0; round < KernelSquares.size() && kernelSum * kernelSum < SmoothedPixels * variance; ++round)
  {
    tile.BoxSum(m_Residuals, m_Scratch);
    kernelSum *= std::pow(3.0, dimension);
    variance = std::pow(KernelSquares[round], dimension);
  }
  return static_cast<float>(std::sqrt(variance));
}

void
Split::GatherPatch(int start, float limit)
{
  const Tile & tile = *m_Tile;
  const float  sign = std::copysign(1.0F, m_Residuals[start]);
  m_Patch.assign(1, start);
  m_Residuals[start] = 0.0F;
  for (size_t next = 0; next < m_Patch.size(); ++next)
  {
    for (const Tile::Axis & axis : tile.axes)
    {
      for (const int neighbour : { m_Patch[next] - axis.stride, m_Patch[next] + axis.stride })
      {
        if (sign * m_Residuals[neighbour] > limit && tile.movable[neighbour] &&
            tile.labels[neighbour] == tile.labels[start])
        {
          m_Residuals[neighbour] = 0.0F;
          m_Patch.push_back(neighbour);
        }
      }
    }
  }
}

Fit
Split::FitOf(const std::vector<int> & pixels) const
{
  Fit fit{ 0.0, PerChannel::Zeros(m_Tile->numberOfStatistics) };
  fit.level.ForEach([&](int channel) {
    double weight = 0.0;
    double sum = 0.0;
    for (const int pixel : pixels)
    {
      weight += m_Tile->weights[pixel];
      sum += m_Tile->weights[pixel] * m_Tile->Statistics(channel)[pixel];
    }
    fit.weight = weight;
    fit.level[channel] = sum / weight;
  });
  return fit;
}

void
Split::TryPatch(Refinement & refinement)
{
  Tile &             tile = *m_Tile;
  const int32_t      parent = tile.labels[m_Patch.front()];
  Fit                offshoot;
  std::optional<Fit> rest;
  for (int cuts = 0;; ++cuts)
  {
    offshoot = FitOf(m_Patch);
    rest = Remainder(m_Fits[parent], offshoot);
    if (!rest || offshoot.MergeDeviance(*rest, m_Law) <= m_Prices.region)
    {
      return;
    }
    if (cuts == CutsPerPatch)
    {
      break;
    }
    m_Patch = refinement.Carve(m_Patch, m_Law.LevelAt(rest->level), m_Law.LevelAt(offshoot.level));
    if (m_Patch.empty())
    {
      return;
    }
  }

  const int32_t label = tile.AddLabel(tile.origins[parent]);
  for (const int pixel : m_Patch)
  {
    tile.labels[pixel] = label;
    m_Residuals[pixel] = 0.0F;
  }
  m_Fits[parent] = *rest;
  m_Fits.push_back(offshoot);
}
} // namespace itk::icseg
