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
#include "boxes/icsegBoxNetwork.h"
#include "icsegScene.h"
#include "particles/icsegParticleNetwork.h"

#include <iostream>

// Usage: icsegPredict particles WEIGHTS BRIGHTNESS
//        icsegPredict boxes WEIGHTS VALUES GUESS BOUNDS INSIDE_MARKS OUTSIDE_MARKS
//
// Runs one of the engine's networks on some scenes with other weights, so that the fitter's can be compared with it. It
// writes the inputs and then the outputs, as floats.
int
main(int argc, char ** argv)
{
  using namespace itk::icseg;
  if (argc != 4 && argc != 8)
  {
    std::cerr << "Usage: icsegPredict particles|boxes WEIGHTS SCENE...\n";
    return 2;
  }
  std::vector<Field> given;
  for (int index = 3; index < argc; ++index)
  {
    const Scene scene(argv[index]);
    given.push_back(Field::From(scene.grid, [&](size_t cell) { return scene.pixels[cell]; }));
  }
  const int                dimension = given.front().grid.Dimension();
  const bool               isForBoxes = std::string(argv[1]) == "boxes";
  const ParticleNetwork &  forParticles = ParticleNetwork::For(dimension);
  const std::vector<Field> inputs =
    isForBoxes ? BoxNetwork::InputsOf({ given.at(0), given.at(1), false, given.at(2), given.at(3), given.at(4) })
               : forParticles.InputsOf(forParticles.HeightsOf(given.front()), 1.0F);

  const std::vector<int16_t> weights = ReadWeights<int16_t>(argv[2]);
  UNet                       net = isForBoxes ? BoxNetwork::For(dimension).net : forParticles.net;
  net.weights = weights.data();
  for (const std::vector<Field> & fields : { inputs, net.Apply(inputs) })
  {
    for (const Field & field : fields)
    {
      std::cout.write(reinterpret_cast<const char *>(field.values.data()),
                      static_cast<std::streamsize>(field.size() * sizeof(float)));
    }
  }
  return std::cout.flush() ? 0 : 1;
}
