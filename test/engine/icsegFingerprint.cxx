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
// Prints each task's labels, and its criterion to the last bit, so that different builds can be compared.
#include "icsegPhantoms.h"

#include <iostream>

using namespace itk::icseg;
using namespace itk::icseg::phantoms;

namespace
{
void
Print(Task task, const Picture & image, const Parameters & parameters = {}, const Picture * seeds = nullptr)
{
  // The scene must not depend on how a library rounds the logarithms in its noise.
  const Picture      rounded = image.Map([](double value) { return std::round(value * 64) / 64; });
  const Segmentation result = Apply(task, rounded, parameters, seeds);

  std::vector<uint32_t> labels(image.values.size());
  result.PaintLabels(image.grid.Whole(), labels.data());
  std::cout << "value " << std::hexfloat << result.GetSummary().value << "\nlabels";
  for (const uint32_t label : labels)
  {
    std::cout << ' ' << label;
  }
  std::cout << '\n';
}
} // namespace

int
main()
{
  Random random(22);
  for (const Coordinates & size : { Coordinates{ 301, 203, 1 }, Coordinates{ 67, 45, 51 } })
  {
    const Picture image = Blurred(Rings(size)).Noisy(3, random);
    for (const Task task : { Task::Regions, Task::Objects, Task::Classes })
    {
      Print(task, image);
    }

    Picture seeds = image.Map([](double) { return 0.0; });
    seeds.values.front() = 1;
    seeds.values[seeds.values.size() / 2] = 2;
    Print(Task::Seeds, image, {}, &seeds);

    Parameters boxed;
    boxed.prompts.boxes = { { { size[0] / 5, size[1] / 5, size[2] / 5 },
                              { size[0] - size[0] / 5, size[1] - size[1] / 5, size[2] - size[2] / 5 } } };
    Print(Task::Boxes, image, boxed);

    const Picture balls = Picture::Draw(size, [](double x, double y, double z) {
      return std::hypot(std::fmod(6 * x, 1) - 0.5, std::fmod(4 * y, 1) - 0.5, std::fmod(5 * z, 1) - 0.5) < 0.4;
    });
    Print(Task::Particles, Blurred(balls).Noisy(5, random));

    const Picture gain = Picture::Draw(size, [](double x, double y, double) { return 0.7 + 0.4 * x + 0.3 * y * y; });
    Picture       shaded = image;
    for (size_t pixel = 0; pixel < shaded.values.size(); ++pixel)
    {
      shaded.values[pixel] = (100 + image.values[pixel]) * gain.values[pixel];
    }
    Parameters corrected;
    corrected.biasCorrection = true;
    Print(Task::Regions, shaded, corrected);
  }
}
