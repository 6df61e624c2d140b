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
#include "boxes/icsegDataTerm.h"

namespace itk::icseg
{

namespace
{
// No value is impossible: this share of each histogram is spread evenly.
constexpr float EvenShare = 0.05F;

// The prior favours the ellipsoid in the box: in nats per radius, from a neutral radius, up to a limit at the core.
constexpr float PriorSlope = 4.0F;
constexpr float NeutralRadius = 0.7F;
constexpr float CoreBonus = 1.2F;

// Cells that a click pulls on count more in the histograms.
constexpr float StressOfPull = 0.3F;

// The outline is half as dear at an edge of this strength, and never free.
constexpr float TellingEdge = 1.5F;
constexpr float CheapestOutline = 0.1F;

using Histogram = std::array<float, Patch::NumberOfBins>;

/** The code length of each bin. */
Histogram
CodeOf(const Histogram & counts)
{
  const float total = std::accumulate(counts.begin(), counts.end(), 1.0F);
  Histogram   lengths{};
  for (int bin = 0; bin < Patch::NumberOfBins; ++bin)
  {
    constexpr float NatsPerBit = 0.693F;
    const float     smoothed =
      (counts[std::max(bin - 1, 0)] + 2 * counts[bin] + counts[std::min(bin + 1, Patch::NumberOfBins - 1)]) / 4;
    lengths[bin] = -NatsPerBit * Log2(smoothed / total + EvenShare / Patch::NumberOfBins);
  }
  return lengths;
}
} // namespace

DataTerm::DataTerm(const Patch & patch, const Field & pulls)
  : m_Patch(patch)
  , m_Pulls(pulls)
  , m_Priors(patch.radii.size())
  , m_CostOfBin(patch.bins.size())
{
  for (size_t cell = 0; cell < m_Priors.size(); ++cell)
  {
    m_Priors[cell] = std::max(PriorSlope * (patch.radii[cell] - NeutralRadius), -CoreBonus) - pulls[cell];
  }
}

double
DataTerm::Learn(const Field & shares)
{
  // Channels mostly tell the same story, so their evidence does not simply add up.
  const float weight = 1 / std::sqrt(static_cast<float>(m_CostOfBin.size()));
  double      length = 0.0;
  for (size_t channel = 0; channel < m_CostOfBin.size(); ++channel)
  {
    std::array<Histogram, 2> counts{};
    std::array<Histogram, 2> stressed{};
    for (size_t cell = 0; cell < shares.size(); ++cell)
    {
      const bool    isIn = shares[cell] > 0.5F;
      const uint8_t bin = m_Patch.bins[channel][cell];
      counts[isIn][bin] += static_cast<float>(m_Patch.isPresent[cell]);
      stressed[isIn][bin] += static_cast<float>(m_Patch.isPresent[cell]) *
                             (m_Patch.isAllowed[cell] != 0 ? 1 + StressOfPull * std::abs(m_Pulls[cell]) : 1.0F);
    }
    const std::array codes{ CodeOf(stressed[0]), CodeOf(stressed[1]) };
    for (int bin = 0; bin < Patch::NumberOfBins; ++bin)
    {
      m_CostOfBin[channel][bin] = weight * (codes[1][bin] - codes[0][bin]);
      length += weight * (counts[0][bin] * codes[0][bin] + counts[1][bin] * codes[1][bin]);
    }
  }
  for (size_t cell = 0; cell < shares.size(); ++cell)
  {
    length += shares[cell] > 0.5F ? m_Priors[cell] : 0.0F;
  }
  return length;
}

Field
DataTerm::Costs(float outlinePrice, float bonus) const
{
  constexpr float Forbidding = 100;
  return Field::From(m_Patch.radii.grid, [&](size_t cell) {
    float cost = m_Priors[cell] - bonus;
    for (size_t channel = 0; channel < m_CostOfBin.size(); ++channel)
    {
      cost += m_CostOfBin[channel][m_Patch.bins[channel][cell]];
    }
    return m_Patch.isAllowed[cell] != 0 ? cost / outlinePrice : Forbidding;
  });
}

Field
OutlineWeights(const Patch & patch)
{
  Field weights = Field::From(patch.edges.grid, [&](size_t cell) {
    return CheapestOutline + (1 - CheapestOutline) / (1 + patch.edges[cell] / TellingEdge);
  });
  weights.ForEachFace([&](size_t cell, size_t next, int) {
    weights[cell] = (patch.isPresent[cell] & patch.isPresent[next]) != 0 ? weights[cell] : 0.0F;
  });
  return weights;
}

} // namespace itk::icseg
