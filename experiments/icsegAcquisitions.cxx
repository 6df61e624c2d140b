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
// Counts the five regions of one scene as six scanners would show it, with the default model and with one sigma.
#include "icsegChart.h"
#include "icsegPhantoms.h"

#include <cstdio>

using namespace itk::icseg;
using namespace itk::icseg::phantoms;

namespace
{
struct Acquisition
{
  const char * name;

  /** The level is from 0 to 8, and the light changes smoothly from about 0 to 1. */
  double (*valueAt)(double level, double light, Random & random);
};

const std::array<Acquisition, 6> Acquisitions{ {
  { "White noise", [](double level, double, Random & random) { return level + random.Normal(); } },
  { "Shot noise", [](double level, double, Random & random) { return random.Poisson(2 + 2 * level * level); } },
  { "Speckle", [](double level, double, Random & random) { return (1 + level) * std::exp(0.2 * random.Normal()); } },
  { "Gamma curve",
    [](double level, double, Random & random) { return std::pow(4 + level + 0.5 * random.Normal(), 2.2); } },
  { "Hot pixels",
    [](double level, double, Random & random) { return random.Below(1000) == 0 ? 200 : level + random.Normal(); } },
  { "Shading", [](double level, double light, Random & random) { return level + 4 * light + 0.5 * random.Normal(); } },
} };

double
MeanCount(const Acquisition & acquisition, int side, const Parameters & parameters)
{
  constexpr int Trials = 10;
  const Picture truth = Garden({ side, side, 1 });
  Random        random(side);
  double        sum = 0.0;
  for (int trial = 0; trial < Trials; ++trial)
  {
    Picture image =
      Picture::Draw(truth.grid.size, [](double x, double y, double) { return 0.6 * x + 0.4 * std::sin(2.5 * y); });
    std::transform(truth.values.begin(),
                   truth.values.end(),
                   image.values.begin(),
                   image.values.begin(),
                   [&](double level, double light) { return acquisition.valueAt(level, light, random); });
    sum += static_cast<double>(Apply(Task::Regions, image, parameters).GetSummary().regions.size());
  }
  return sum / Trials;
}
} // namespace

int
main(int argc, char * argv[])
{
  if (argc != 2)
  {
    std::fprintf(stderr, "Usage: icsegAcquisitions PLOT.svg\n");
    return EXIT_FAILURE;
  }
  Parameters oneSigma;
  oneSigma.noiseModel = NoiseModelEnum::Gaussian;
  oneSigma.shading = ShadingEnum::None;

  const std::vector  sides{ 64, 128, 256, 512, 1024 };
  experiments::Chart chart(
    "Regions found, of 5: by default, and dashed with one sigma", sides, { "0.5", "5", "50", "500", "5000" });
  for (size_t index = 0; index < Acquisitions.size(); ++index)
  {
    for (const bool isPlain : { false, true })
    {
      std::printf("%-12s %-10s", Acquisitions[index].name, isPlain ? "one sigma" : "default");
      std::vector<double> heights;
      for (const int side : sides)
      {
        const double count = MeanCount(Acquisitions[index], side, isPlain ? oneSigma : Parameters());
        std::printf(" %7.1f", count);
        heights.push_back(std::log10(count / 0.5) / 4);
      }
      std::printf("\n");
      chart.AddLine(heights, index, isPlain);
    }
    chart.AddKey(Acquisitions[index].name, index);
  }
  return chart.Write(argv[1]) ? EXIT_SUCCESS : EXIT_FAILURE;
}
