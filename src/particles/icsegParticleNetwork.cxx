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
#include "particles/icsegParticleNetwork.h"

#include "arrays/icsegFilters.h"
#include "particles/icsegConvolution.h"

#include <utility>

// fitting/fit_particles.py makes the same inputs and has the same layers. A change to either needs a new fit.

namespace itk::icseg
{

namespace
{
// In radii of the usual particle.
constexpr double Blur = 0.35;
constexpr double BackgroundReach = 2.5;
constexpr double BackgroundBlur = 0.5;
constexpr double TopReach = 0.75;
constexpr double TopBlur = 0.4;

constexpr int16_t WeightsForPlanes[]{
#include "particles/planes.txt"
};
constexpr int16_t WeightsForVolumes[]{
#include "particles/volumes.txt"
};
constexpr ShapeCosts CostsForPlanes{
#include "particles/planes-costs.txt"
};
constexpr ShapeCosts CostsForVolumes{
#include "particles/volumes-costs.txt"
};
} // namespace

const ParticleNetwork &
ParticleNetwork::For(int dimension)
{
  static const ParticleNetwork forPlanes{ 2, 7.0, { 16, 32, 32, 32 }, WeightsForPlanes, CostsForPlanes };
  static const ParticleNetwork forVolumes{ 3, 4.0, { 8, 24, 24 }, WeightsForVolumes, CostsForVolumes };
  return dimension == NumberOfAxes ? forVolumes : forPlanes;
}

std::array<Field, 2>
ParticleNetwork::InputsOf(const Field & heights, float contrast) const
{
  const Field top = Smoothed(Dilated(Smoothed(heights, Blur * radius), TopReach * radius), TopBlur * radius);
  const auto  overUsual = [&](size_t cell) {
    // Far beyond this, sums could overflow.
    constexpr float Highest = 1e4F;
    const float     height = std::clamp(heights[cell] / contrast, -Highest, Highest);
    return height / std::sqrt(1 + std::abs(height));
  };
  const auto overTop = [&](size_t cell) {
    constexpr float LowestTop = 0.15F;
    return std::clamp(heights[cell] / (std::max(top[cell], 0.0F) + LowestTop * contrast), -3.0F, 3.0F);
  };
  return { Field::From(heights.grid, overUsual), Field::From(heights.grid, overTop) };
}

Field
ParticleNetwork::HeightsOf(Field brightness) const
{
  const double reach = BackgroundReach * radius;
  const Field  background =
    Smoothed(Dilated(Eroded(Smoothed(brightness, Blur * radius), reach), reach), BackgroundBlur * radius);
  std::vector<float> & values = brightness.values;
  std::transform(values.begin(), values.end(), background.values.begin(), values.begin(), std::minus<>());
  return brightness;
}

Prediction
ParticleNetwork::Predict(const Field & heights, double contrast) const
{
  Coordinates size = heights.grid.size;
  if (dimension < NumberOfAxes)
  {
    std::stable_partition(size.begin(), size.end(), [](int64_t side) { return side > 1; });
  }
  FeatureMaps maps(dimension, size, 2);
  int         channel = 0;
  for (const Field & input : InputsOf(heights, static_cast<float>(contrast)))
  {
    maps.SetChannel(channel++, input);
  }
  const int16_t *          next = weights;
  std::vector<FeatureMaps> finer;
  for (size_t level = 0; level < widths.size(); ++level)
  {
    maps = maps.Convolved(1, widths[level], true, next);
    if (level + 1 < widths.size())
    {
      finer.push_back(std::exchange(maps, maps.Halved()));
    }
  }
  for (size_t level = widths.size(); level-- > 0;)
  {
    maps = maps.Convolved(1, widths[level], true, next);
    maps = maps.Convolved(0, level > 0 ? widths[level - 1] : 2, false, next);
    if (level > 0)
    {
      finer.back().AddDoubled(maps);
      maps = std::move(finer.back());
      finer.pop_back();
    }
  }
  return { maps.Channel(0, heights.grid), maps.Channel(1, heights.grid) };
}

} // namespace itk::icseg
