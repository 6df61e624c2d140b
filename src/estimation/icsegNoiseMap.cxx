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
#include "estimation/icsegNoiseMap.h"

#include "arrays/icsegFilters.h"
#include "support/icsegBits.h"

namespace itk::icseg
{
namespace
{
/** For one statistic of sigma 1. */
constexpr float RoughnessOfWhiteNoise = 1.3F;

/** Sigma comes from the smallest differences, so quiet cells count most in it, as they do in a harmonic mean. */
float
UsualRoughness(const Field & roughness)
{
  std::vector<float> rough;
  std::copy_if(
    roughness.values.begin(), roughness.values.end(), std::back_inserter(rough), [](float value) { return value > 0; });

  // Far smoother cells are mostly padding.
  const float least = QuantileOf(rough, 0.5) / 4;
  double      count = 0.0;
  double      inverses = 0.0;
  for (const float value : rough)
  {
    count += value > least;
    inverses += value > least ? 1 / value : 0.0F;
  }
  return count > 0 ? static_cast<float>(count / inverses) : RoughnessOfWhiteNoise;
}

/** The least ratio of each cell. Sigma suits the usual level, and others may be far quieter, as dark counts are. */
Field
FloorsOf(const Field & levels, const std::vector<std::array<double, 2>> & curve)
{
  constexpr double FarQuieter = 0.7;
  constexpr double Caution = 1.1;
  constexpr double Quietest = 0.2;
  return Field::From(levels.grid, [&](size_t cell) {
    const auto above =
      std::partition_point(curve.begin(), curve.end(), [&](const auto & band) { return band[0] < levels[cell]; });
    const double ratio = above == curve.end() ? 1.0 : (*above)[1];
    return ratio > FarQuieter ? 1.0 : std::max(Caution * ratio, Quietest);
  });
}

Field
RatiosOf(const Field & roughness, float usual, const Field & floors)
{
  const Grid & grid = roughness.grid;
  const auto   variancesOf = [&](const Field & ratios, double width) {
    return Smoothed(Field::From(grid, [&](size_t cell) { return ratios[cell] * ratios[cell]; }), width);
  };
  const Field own = Field::From(
    grid, [&](size_t cell) { return roughness[cell] > 0 ? std::max(roughness[cell] / usual, floors[cell]) : 1.0F; });
  const Field local = variancesOf(own, 0.45);

  // Edges make thin sheets of rough cells. If those spread, they would hide the faint edges beside them.
  const Field opened = Dilated(Eroded(own, 1), 1);
  const Field wide = Field::From(grid, [&](size_t cell) { return std::min(own[cell], 1.9F * opened[cell]); });
  const Field pooled = variancesOf(wide, 0.7);

  // A cell at the rim of a far noisier tissue is partly quiet, so it takes after its neighbours.
  constexpr float FarNoisier = 1.5F;
  constexpr float Negligible = 1.2F;
  const Field     highest = Dilated(Smoothed(wide, 0.5), 1);
  return Field::From(grid, [&](size_t cell) {
    const float ratio = std::max(std::sqrt(std::max(local[cell], pooled[cell])), highest[cell] - FarNoisier);
    return std::clamp<float>(ratio / Negligible, floors[cell], 1000);
  });
}

float
TextureOf(const CellSurvey & survey, const Field & ratios, double correlationFactor)
{
  constexpr size_t   EnoughSteps = 1 << 14;
  const Field &      means = survey.statistics.front().means;
  std::vector<float> steps;
  means.ForEachFace([&, stride = means.size() / EnoughSteps | 1](size_t cell, size_t next, int) {
    if (cell % stride == 0 && survey.roughness[cell] > 0 && survey.roughness[next] > 0)
    {
      steps.push_back(std::abs(means[next] - means[cell]) / std::max(ratios[cell], ratios[next]));
    }
  });

  // Steps across edges are no texture.
  const float edge = 4 * DeviationOf(steps);
  steps.erase(std::remove_if(steps.begin(), steps.end(), [edge](float step) { return step > edge; }), steps.end());

  // In a small image, a few edges would pass for texture.
  constexpr size_t FewestSteps = 400;
  return steps.size() < FewestSteps ? 1.0F
                                    : DeviationOf(std::move(steps)) / StepOfNoise(survey.factors, correlationFactor);
}

/** The cells that chance cannot explain must save more than all cells cost. */
bool
Pays(const Field & ratios)
{
  // A cell's pixels count for few, since their differences overlap and noise may be correlated.
  constexpr float  Chance = 1.3F;
  constexpr double EffectivePixels = 16;
  constexpr double CostOfCell = 0.1;
  double           saving = 0.0;
  for (const float ratio : ratios.values)
  {
    saving += ratio > Chance ? EffectivePixels * ((ratio * ratio - 1) / 2 - NatsPerBit * Log2(ratio)) : 0.0;
  }
  return saving > CostOfCell * static_cast<double>(ratios.size());
}
} // namespace

NoiseMap::NoiseMap(const CellSurvey & survey, double correlationFactor)
  : factors(survey.factors)
  , usualRoughness(UsualRoughness(survey.roughness))
{
  const float ofWhiteNoise = RoughnessOfWhiteNoise * static_cast<float>(survey.statistics.size());
  smoothness = ofWhiteNoise / usualRoughness;
  const Field ones(survey.roughness.grid, 1);
  ratios = RatiosOf(survey.roughness, usualRoughness, ones);
  texture = TextureOf(survey, ratios, correlationFactor);

  // Where levels are flat, all roughness is noise. Among dense anatomy, some of it is edges.
  constexpr float TextureOfAnatomy = 2.5F;
  if (smoothness < 1 && texture * smoothness < TextureOfAnatomy)
  {
    usualRoughness = ofWhiteNoise;
    ratios = RatiosOf(survey.roughness, usualRoughness, ones);
    texture = TextureOf(survey, ratios, correlationFactor);
  }
  pays = Pays(ratios);

  // Elsewhere, quiet places hold texture that regions should not follow.
  if (pays && survey.statistics.size() == 1 && !IsDense())
  {
    ratios = RatiosOf(survey.roughness, usualRoughness, FloorsOf(survey.statistics.front().means, ByLevel(survey)));
  }
}

std::vector<std::array<double, 2>>
NoiseMap::ByLevel(const CellSurvey & survey) const
{
  constexpr size_t                     Bands = 16;
  constexpr size_t                     EnoughCells = 8192;
  const Field &                        levels = survey.statistics.front().means;
  std::vector<std::pair<float, float>> cells;
  for (size_t cell = 0; cell < levels.size(); cell += levels.size() / EnoughCells | 1)
  {
    cells.insert(cells.end(), survey.roughness[cell] > 0 ? 1 : 0, { levels[cell], survey.roughness[cell] });
  }
  std::sort(cells.begin(), cells.end());

  std::vector<std::array<double, 2>> curve;
  for (size_t band = 0; band < Bands && cells.size() >= Bands; ++band)
  {
    const auto         begin = cells.begin() + static_cast<ptrdiff_t>(band * cells.size() / Bands);
    std::vector<float> rough(cells.size() / Bands);
    std::transform(begin, begin + static_cast<ptrdiff_t>(rough.size()), rough.begin(), [](const auto & cell) {
      return cell.second;
    });
    if (const float level = begin[static_cast<ptrdiff_t>(rough.size() / 2)].first;
        curve.empty() || level > curve.back()[0])
    {
      curve.push_back({ level, QuantileOf(rough, 0.5) / usualRoughness });
    }
  }
  return curve;
}

float
StepOfNoise(const Coordinates & factors, double correlationFactor)
{
  return static_cast<float>(correlationFactor *
                            std::sqrt(2.0 / static_cast<double>(Box{ {}, factors }.NumberOfPixels())));
}

float
DeviationOf(std::vector<float> sizes)
{
  constexpr float QuantileOfUnitNoise = 0.5244F;
  return QuantileOf(std::move(sizes), 0.4) / QuantileOfUnitNoise;
}
} // namespace itk::icseg
