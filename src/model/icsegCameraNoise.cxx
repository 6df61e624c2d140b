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
#include "model/icsegCameraNoise.h"

#include "support/icsegBits.h"

#include <numeric>

namespace itk::icseg
{
namespace
{
/** Three pixels in a row. Their mean says nothing of their second difference, and a ramp adds nothing to that. */
struct Triple
{
  double level;
  double bend;
};

/** By rising level. */
std::vector<Triple>
TriplesOf(const std::vector<SampleLine> & lines, int channel, double scale)
{
  std::vector<Triple> triples;
  for (const SampleLine & line : lines)
  {
    const SampleLine::Values & values = line.Channel(channel);
    for (int index = 0; index + 2 < SampleLine::Length; index += 2)
    {
      const auto [a, b, c] = std::array{ values[index] * scale, values[index + 1] * scale, values[index + 2] * scale };
      // Three equal values are padding or clipping.
      if (!std::isnan(a + b + c) && (a != b || b != c))
      {
        triples.push_back({ (a + b + c) / 3, std::abs(a - 2 * b + c) });
      }
    }
  }
  std::sort(triples.begin(), triples.end(), [](const Triple & a, const Triple & b) { return a.level < b.level; });
  return triples;
}

/** The triples of similar level. */
struct Band
{
  double    level;
  double    logVariance; ///< To base 2, and less a constant.
  ptrdiff_t count;
};

/** They widen with the level, as the noise does. Those with few triples are left out. */
std::vector<Band>
BandsOf(const std::vector<Triple> & triples)
{
  constexpr int    NumberOfBands = 16;
  constexpr size_t FewestTriples = 50;
  if (triples.size() < 4 * FewestTriples)
  {
    return {};
  }
  const double lowest = triples[FewestTriples].level;
  const double span = triples[triples.size() - FewestTriples].level - lowest;

  std::vector<Band> bands;
  auto              begin = triples.begin();
  for (int band = 1; band <= NumberOfBands; ++band)
  {
    const double limit = lowest + span * band * band / (NumberOfBands * NumberOfBands);
    const auto   end = std::find_if(begin, triples.end(), [=](const Triple & triple) { return triple.level > limit; });
    std::vector<double> bends(end - begin);
    if (bends.size() >= FewestTriples)
    {
      // The largest bends are left out, since edges are among them.
      std::transform(begin, end, bends.begin(), [](const Triple & triple) { return triple.bend; });
      std::sort(bends.begin(), bends.end());
      bends.resize(bends.size() * 3 / 4);
      const double mean = std::accumulate(bends.begin(), bends.end(), 0.0) / static_cast<double>(bends.size());
      if (mean > 0)
      {
        bands.push_back({ begin[(end - begin) / 2].level, 2.0 * Log2(static_cast<float>(mean)), end - begin });
      }
      begin = end;
    }
  }
  return bands;
}

/** The edge of dark padding makes bands below all others that are far noisier than they. */
std::vector<Band>
BandsAbovePadding(std::vector<Triple> triples)
{
  constexpr double LogOfFarNoisier = 2;
  for (;;)
  {
    std::vector<Band> bands = BandsOf(triples);
    if (std::none_of(bands.begin(), bands.end(), [&](const Band & band) {
          return band.logVariance < bands.front().logVariance - LogOfFarNoisier;
        }))
    {
      return bands;
    }
    triples.erase(triples.begin(), triples.begin() + bands.front().count);
  }
}

/** The least sum of absolute residuals under a line that reaches 0 at `zero`. Bands of edges hardly sway it. */
double
MisfitOf(const std::vector<Band> & bands, double zero)
{
  const auto gainOf = [zero](const Band & band) {
    return band.logVariance - Log2(static_cast<float>(band.level - zero));
  };
  double least = INFINITY;
  for (const Band & exact : bands)
  {
    const auto add = [&](double sum, const Band & band) {
      return sum + std::sqrt(band.count) * std::abs(gainOf(band) - gainOf(exact));
    };
    least = std::min(least, std::accumulate(bands.begin(), bands.end(), 0.0, add));
  }
  return least;
}
} // namespace

NoiseLaw
FitCameraNoise(const std::vector<SampleLine> & lines, int channel, double scale)
{
  const std::vector<Band> bands = BandsAbovePadding(TriplesOf(lines, channel, scale));
  if (bands.size() < 2)
  {
    return {};
  }
  // The variance at the brightest band is tried at 1.25 to about 10,000 times that at the darkest.
  constexpr int    NumberOfTrials = 60;
  constexpr double StepOfTrials = 1.2;
  const double     darkest = bands.front().level;
  double           doubling = 4 * (bands.back().level - darkest);
  double           least = MisfitOf(bands, darkest - doubling);
  NoiseLaw         law;
  for (int trial = 1; trial < NumberOfTrials; ++trial)
  {
    doubling /= StepOfTrials;
    if (const double misfit = MisfitOf(bands, darkest - doubling); misfit < least)
    {
      least = misfit;
      law = NoiseLaw::OfCamera(darkest, doubling);
    }
  }
  return law;
}
} // namespace itk::icseg
