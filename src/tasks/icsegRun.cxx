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
#include "tasks/icsegRun.h"

#include "steps/icsegSurveying.h"
#include "tasks/icsegEnlargedObjects.h"
#include "tasks/icsegParticles.h"
#include "tasks/icsegPick.h"
#include "tasks/icsegSearch.h"

#include <string>

namespace itk::icseg
{
namespace
{
Segmentation
NothingInside(Task task, const Parameters & parameters, size_t channels)
{
  if (task == Task::Grow)
  {
    throw Error("There are no seeds on a finite pixel inside the mask.");
  }
  if (task == Task::Classify ? parameters.numberOfClasses > 0 : parameters.targetNumberOfRegions > 0)
  {
    throw Error("Cannot make the number of labels asked for, because no finite pixel lies inside the mask.");
  }
  return { SummaryWithoutCriterion(channels), nullptr, {} };
}

/** Parameters that a task does not heed go back to their defaults. */
Parameters
EffectiveFor(Task task, Parameters parameters)
{
  if (task == Task::Objects || task == Task::Grow || task == Task::Particles || task == Task::Keep)
  {
    ForEachParameter([&](auto member, const ParameterDescription & description) {
      if (!description.IsHeededBy(task))
      {
        parameters.*member = Parameters().*member;
      }
    });
  }
  if (task == Task::Average || task == Task::Keep)
  {
    parameters.imageModel = ImageModelEnum::Ideal;
  }
  return parameters;
}

} // namespace

void
VerifyImageIsGiven(const Inputs & inputs)
{
  if (inputs.image == nullptr || std::count(inputs.furtherImages.begin(), inputs.furtherImages.end(), nullptr) > 0)
  {
    throw Error("An input image is required.");
  }
}

void
VerifyRun(Task task, const Grid & grid, bool hasLabels, const Parameters & parameters)
{
  Verify(parameters);
  if (!hasLabels && (task == Task::Merge || task == Task::Compete || task == Task::Measure || task == Task::Average ||
                     task == Task::Grow || task == Task::Keep))
  {
    throw Error(task == Task::Grow ? "A seed image is required." : "A label image is required.");
  }
  if (hasLabels && parameters.numberOfInitialBlocks > 0)
  {
    throw Error("Give either initial labels or a number of initial blocks, not both.");
  }
  if (grid.Whole().Empty())
  {
    throw Error("The image has no pixels.");
  }
  for (const double spacing : grid.spacing)
  {
    if (!std::isnormal(spacing) || spacing < 0)
    {
      throw Error("The spacing must be positive and finite.");
    }
  }
}

Survey
SurveyFor(Task task, const Parameters & parameters, bool startsFromLabels, Sweeper & sweeper)
{
  // Under the paper's own model, a search from given regions takes sigma from their residuals.
  const bool isPaperModel =
    parameters.imageModel == ImageModelEnum::Ideal && parameters.noiseModel == NoiseModelEnum::Gaussian;
  const bool hasStart = startsFromLabels || parameters.numberOfInitialBlocks > 0;
  return SurveyImage(sweeper,
                     { parameters.noiseModel,
                       !(isPaperModel && hasStart),
                       parameters.biasCorrection,
                       task == Task::Classify,
                       parameters.ignoredValue });
}

Findings
Prepare(Task task, const Parameters & parameters, Survey survey, Sweeper & sweeper)
{
  Findings           findings;
  const auto         pixels = static_cast<double>(survey.pixels);
  const ImageModel & model = findings.model =
    ChooseImageModel(std::move(survey), sweeper.GetGrid(), parameters, task == Task::Classify, sweeper.GetExecutor());
  findings.task = task;
  findings.parameters = parameters;
  findings.criterion = { parameters.criterion,     pixels,
                         parameters.penaltyWeight, model.sigmaIsFixed ? model.sigma : 0.0,
                         model.correlationFactor,  static_cast<double>(model.NumberOfStatistics()) };
  sweeper.SetModel(model);
  return findings;
}

Segmentation
Conduct(Task task, const Parameters & given, bool hasLabels, Sweeper & sweeper)
{
  const Parameters parameters = EffectiveFor(task, given);
  const bool startsFromLabels = hasLabels && task != Task::Grow && task != Task::Objects && task != Task::Particles;
  Survey     survey = SurveyFor(task, parameters, startsFromLabels, sweeper);
  if (survey.pixels == 0)
  {
    return NothingInside(task, parameters, survey.ranges.size());
  }
  const std::optional<Pooling> cells =
    task == Task::Objects ? OriginalCellsOf(survey, parameters, sweeper.GetGrid()) : std::nullopt;
  Findings           findings = Prepare(task, parameters, std::move(survey), sweeper);
  const ImageModel & model = findings.model;

  Search     search(sweeper, model, findings.criterion, parameters, startsFromLabels);
  const auto findAtoms = [&] { return FindAtoms(search.RoughRegions(), sweeper); };
  Classes    result;
  switch (task)
  {
    case Task::Segment:
      result.partition = search.Segment();
      break;
    case Task::Fuse:
      result.partition = search.FusePixels();
      break;
    case Task::Merge:
      result.partition = search.MergeLabels();
      break;
    case Task::Compete:
      result.partition = search.RefineLabels();
      break;
    case Task::Classify:
      result = FindClasses(parameters.numberOfClasses, search, sweeper, model, findings.criterion);
      break;
    case Task::Measure:
      result.partition = search.GivenRegions();
      break;
    case Task::Average:
      result.partition = ReadLabels(sweeper);
      result.partition = result.partition.Grouped(result.partition.graph.Origins(), model.law);
      break;
    case Task::Objects:
      findings.objects =
        std::make_shared<Objects>(cells ? FindObjectsInCells(*cells, parameters, sweeper, model.law)
                                        : JoinAtoms(findAtoms(), sweeper, model.law, WideBoundaries::Divided));
      result.partition = findings.objects->At(parameters.objectPenaltyWeight, model.law);
      break;
    case Task::Grow:
      findings.cells = std::make_shared<Cells>(
        FindCells(JoinAtoms(findAtoms(), sweeper, model.law, WideBoundaries::Kept), sweeper, model));
      result.partition = GrowSeeds(*findings.cells, sweeper, model.law);
      break;
    case Task::Particles:
      result.partition = FindParticles(sweeper, model, parameters, findings.diameter);
      break;
    case Task::Keep:
      result.partition = ReadLabelValues(sweeper);
      result.partition = result.partition.Grouped(result.partition.graph.Origins(), model.law);
      break;
    case Task::Pick:
      throw Error("Boxes are not picked on a cluster.");
  }
  return Publish(result, std::move(findings), search.GetPath(), sweeper.GetProgress().NumberOfPasses());
}

Segmentation
Run(Task task, const Inputs & inputs, const Parameters & parameters, const Executor & executor)
{
  Verify(parameters);
  VerifyImageIsGiven(inputs);
  VerifyRun(task, inputs.grid, inputs.labels != nullptr, parameters);
  if (task == Task::Pick)
  {
    return Pick(inputs, parameters, executor);
  }
  return WithLocalSweeper(inputs, parameters.numberOfStreamDivisions, executor, [&](Sweeper & sweeper) {
    return Conduct(task, parameters, inputs.labels != nullptr, sweeper);
  });
}

Segmentation
Regrow(const Segmentation & earlier, const Inputs & inputs, const Executor & executor)
{
  const std::shared_ptr<const Findings> & findings = SegmentationAccess::FindingsOf(earlier);
  if (!findings || !findings->cells || findings->cells->pieces->lattice.GetGrid().size != inputs.grid.size ||
      findings->cells->pieces->remote.handle)
  {
    throw Error("Other seeds can be grown only from a result of seeds on the same image, in this process.");
  }
  VerifyImageIsGiven(inputs);
  VerifyRun(Task::Grow, inputs.grid, inputs.labels != nullptr, findings->parameters);
  return WithLocalSweeper(inputs, findings->parameters.numberOfStreamDivisions, executor, [&](Sweeper & sweeper) {
    sweeper.SetModel(findings->model);
    const Classes result{ GrowSeeds(*findings->cells, sweeper, findings->model.law) };
    return Publish(result, *findings, {}, sweeper.GetProgress().NumberOfPasses());
  });
}
} // namespace itk::icseg
