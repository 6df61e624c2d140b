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
#include "measures/icsegGivenLabels.h"

#include "passes/icsegLabelReading.h"

namespace itk::icseg
{
Parameters
MeansMethod::Check(const Grid &, Parameters parameters) const
{
  parameters.imageModel = ImageModelEnum::Ideal;
  return parameters;
}

Segmentation
MeansMethod::Run(const Problem & problem, Survey survey) const
{
  const RetainedState state = FitModel(problem, std::move(survey));
  const Partition     pieces = ReadLabels(problem.runner);
  return MakeSegmentation(
    { pieces.Grouped(pieces.graph.Origins(), state.model.law) }, state, problem.runner.NumberOfPasses());
}

std::string
MeansMethod::Estimates(const Summary &) const
{
  return {};
}

Segmentation
GivenLabelsMethod::Run(const Problem & problem, Survey survey) const
{
  const RetainedState state = FitModel(problem, std::move(survey));
  const Partition     pieces = ReadLabelValues(problem.runner);
  return MakeSegmentation(
    { pieces.Grouped(pieces.graph.Origins(), state.model.law), Result::Numbering::ByOrigin, true },
    state,
    problem.runner.NumberOfPasses());
}
} // namespace itk::icseg
