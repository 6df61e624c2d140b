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

// fitting/fit_particles.py makes the same inputs. A change to either needs a new fit.

namespace itk::icseg
{

namespace
{
// In radii of the usual particle.
constexpr double Blur = 0.35;
constexpr double SlightBlur = 0.1;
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
  static const ParticleNetwork forPlanes{ { 2, { 16, 32, 32, 32 }, 2, WeightsForPlanes }, 7.0, CostsForPlanes };
  static const ParticleNetwork forVolumes{ { 3, { 8, 24, 24 }, 2, WeightsForVolumes }, 4.0, CostsForVolumes };
  return dimension == NumberOfAxes ? forVolumes : forPlanes;
}

std::vector<Field>
ParticleNetwork::InputsOf(const Field & heights, float contrast) const
{
  // The limits keep a speck or a step from outshining the particles beside it.
  const Field bounded =
    Field::From(heights.grid, [&](size_t cell) { return std::clamp(heights[cell] / contrast, -1.5F, 16.0F); });
  const Field top = Smoothed(Dilated(Smoothed(bounded, Blur * radius), TopReach * radius), TopBlur * radius);
  const auto  overUsual = [&](size_t cell) { return bounded[cell] / std::sqrt(1 + std::abs(bounded[cell])); };
  const auto  overTop = [&](size_t cell) {
    constexpr float LowestTop = 0.15F;
    return std::clamp(bounded[cell] / (std::max(top[cell], 0.0F) + LowestTop), -3.0F, 3.0F);
  };
  return { Field::From(heights.grid, overUsual), Field::From(heights.grid, overTop) };
}

Field
ParticleNetwork::HeightsOf(const Field & brightness) const
{
  // Noise draws the sharp one down, and the soft one cannot follow the rim of a dish or a frame.
  const auto opened = [&, reach = BackgroundReach * radius](double blur) {
    return Dilated(Eroded(Smoothed(brightness, blur * radius), reach), reach);
  };
  const Field soft = Smoothed(opened(Blur), BackgroundBlur * radius);
  const Field sharp = opened(SlightBlur);
  return Field::From(brightness.grid,
                     [&](size_t cell) { return brightness[cell] - std::max(soft[cell], sharp[cell]); });
}

Prediction
ParticleNetwork::Predict(const Field & heights, double contrast) const
{
  std::vector<Field> outputs = net.Apply(InputsOf(heights, static_cast<float>(contrast)));
  return { std::move(outputs[0]), std::move(outputs[1]) };
}
} // namespace itk::icseg
