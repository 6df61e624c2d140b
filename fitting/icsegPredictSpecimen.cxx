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

// Usage: icsegPredictSpecimen WEIGHTS SCENE
//
// Runs the engine's network for particles with other weights, so that the fitter's can be compared with it. It writes
// the inputs and then the outputs, as floats.

#include "icsegScene.h"
#include "particles/icsegParticleNetwork.h"

#include <iostream>

int
main(int argc, char ** argv)
{
  using namespace itk::icseg;
  if (argc != 3)
  {
    std::cerr << "Usage: icsegPredictSpecimen WEIGHTS SCENE\n";
    return 2;
  }
  const std::vector<int16_t> weights = ReadWeights<int16_t>(argv[1]);
  const Scene                scene(argv[2]);
  ParticleNetwork            network = ParticleNetwork::For(scene.grid.Dimension());
  network.weights = weights.data();
  const Field heights = network.HeightsOf(Field::From(scene.grid, [&](size_t cell) { return scene.pixels[cell]; }));
  const auto [overUsual, overTop] = network.InputsOf(heights, 1.0F);
  const auto [inside, centrality] = network.Predict(heights, 1.0);
  for (const Field * field : { &overUsual, &overTop, &inside, &centrality })
  {
    std::cout.write(reinterpret_cast<const char *>(field->values.data()),
                    static_cast<std::streamsize>(field->size() * sizeof(float)));
  }
  return std::cout.flush() ? 0 : 1;
}
