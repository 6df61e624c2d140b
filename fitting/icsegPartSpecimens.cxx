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
// Usage: icsegPartSpecimens SCENE...
//
// Shows specimens to the engine's network, and searches for the shape costs under which it counts them best. It prints
// those, and the mean F1. The scenes' pixels are the network's cells, in units of a usual particle's height.

#include "icsegScene.h"
#include "particles/icsegClumps.h"

#include <iostream>

namespace itk::icseg
{
namespace
{
/** A thing is found if it shares over half of its union with a particle. */
double
F1(const Scene & scene, const Components & particles)
{
  std::map<std::pair<uint32_t, uint32_t>, double> shared;
  for (size_t cell = 0; cell < particles.size(); ++cell)
  {
    if (scene.things[cell] != 0 && particles[cell] != 0)
    {
      ++shared[{ scene.things[cell], particles[cell] }];
    }
  }
  const std::vector<uint64_t> sizes = particles.Sizes();
  double                      found = 0;
  for (const auto & [pair, cells] : shared)
  {
    found += 3 * cells > scene.sizes.at(pair.first) + static_cast<double>(sizes[pair.second]);
  }
  return 2 * found / static_cast<double>(scene.sizes.size() - scene.sizes.count(0) + particles.count);
}

void
FitCosts(const std::vector<Scene> & scenes)
{
  const ParticleNetwork & network = ParticleNetwork::For(scenes.front().grid.Dimension());
  std::vector<Prediction> predictions;
  for (const Scene & scene : scenes)
  {
    const Field brightness = Field::From(scene.grid, [&](size_t cell) { return scene.pixels[cell]; });
    predictions.push_back(network.Predict(network.HeightsOf(brightness), 1.0));
  }
  const auto scoreOf = [&](const ShapeCosts & costs) {
    double sum = 0.0;
    for (size_t index = 0; index < scenes.size(); ++index)
    {
      sum += F1(scenes[index], PartClumps(predictions[index], network.radius, costs));
    }
    return sum / static_cast<double>(scenes.size());
  };

  // One cost at a time, in ever finer steps.
  const std::array members{ &ShapeCosts::misfit, &ShapeCosts::valley, &ShapeCosts::bulk, &ShapeCosts::lowestSummit };
  ShapeCosts       best{ 3.0F, 3.0F, 0.2F, 0.4F };
  double           highest = scoreOf(best);
  for (const float step : { 1.5F, 1.5F, 1.3F, 1.3F, 1.15F, 1.15F })
  {
    for (const auto member : members)
    {
      for (const float factor : { step, 1 / step })
      {
        ShapeCosts costs = best;
        costs.*member *= factor;
        const double score = scoreOf(costs);
        best = score > highest ? costs : best;
        highest = std::max(highest, score);
      }
    }
  }
  std::for_each(members.begin(), members.end(), [&](auto member) { std::cout << best.*member << ' '; });
  std::cout << highest << '\n';
}
} // namespace
} // namespace itk::icseg

int
main(int argc, char ** argv)
{
  if (argc < 2)
  {
    std::cerr << "Usage: icsegPartSpecimens SCENE...\n";
    return 2;
  }
  itk::icseg::FitCosts(std::vector<itk::icseg::Scene>(argv + 1, argv + argc));
  return 0;
}
