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
#include "objects/icsegEnlargedObjects.h"

#include "model/icsegEnlargement.h"
#include "model/icsegNoiseEstimate.h"
#include "objects/icsegShrinking.h"

#include <deque>

namespace itk::icseg
{

std::optional<Pooling>
OriginalCellsOf(const Survey & survey, const Parameters & parameters, const Grid & grid)
{
  // Means of counts are no counts.
  if (parameters.noiseModel == NoiseModelEnum::Poisson)
  {
    return std::nullopt;
  }
  const Pooling pooling = Pooling::Covering(grid.Whole(), EnlargementOf(survey.lines));
  const int64_t cells = pooling.Cells(grid.spacing).Whole().NumberOfPixels();
  return cells < pooling.pixels.NumberOfPixels() && cells <= int64_t{ 1 } << 24 && !IsFreeOfNoise(survey)
           ? std::optional(pooling)
           : std::nullopt;
}

Objects
FindObjectsInCells(const Pooling & pooling, Parameters parameters, PassRunner & runner, const NoiseLaw & law)
{
  // The copy has had its bias corrected, and its ignored pixels left out.
  parameters.biasCorrection = false;
  parameters.ignoredValue = Parameters().ignoredValue;
  const std::vector<Array<double>> channels = Shrink(runner, pooling);
  std::deque<MemorySource>         sources;
  Inputs inputs{ channels.front().grid, &sources.emplace_back(channels.front().values.data(), channels.front().grid) };
  for (size_t channel = 1; channel < channels.size(); ++channel)
  {
    inputs.furtherImages.push_back(&sources.emplace_back(channels[channel].values.data(), inputs.grid));
  }

  Executor executor = runner.GetExecutor();
  executor.progress = [&](double) { runner.GetProgress().Poll(); };
  Objects   objects = WithLocalRunner(inputs, 1, executor, [&](PassRunner & own) {
    const Problem       problem{ parameters, own };
    const RetainedState state = FitModel(problem, SurveyImage(own, QuestionsFor(problem)), Purpose::Features);
    return MergeSuperpixels(FindSuperpixels(problem, state), own, state.model.law, WideBoundaries::Divided);
  });
  Labelling numbered = objects.parts;
  for (uint32_t & region : numbered.regionOfPiece)
  {
    region = static_cast<uint32_t>(objects.parts.graph.regions[region].origin);
  }
  objects.parts = Enlarge(runner, pooling, numbered).Connected(law);
  return objects;
}

} // namespace itk::icseg
