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
#include "method/icsegMethod.h"

#include "estimation/icsegLocalModel.h"

#include <sstream>

namespace itk::icseg
{
std::optional<Survey>
Method::TakeSurvey(const Problem & problem) const
{
  return SurveyImage(problem.runner, QuestionsFor(problem));
}

void
Method::CheckEmptyResult(const Parameters & parameters) const
{
  if (parameters.numberOfClasses > 0 || parameters.targetNumberOfRegions > 0)
  {
    throw Error("Cannot make the number of labels asked for, because no finite pixel lies inside the mask.");
  }
}

std::string
Method::Estimates(const Summary & summary) const
{
  return EstimateText("sigma", summary.noiseStandardDeviation);
}

Segmentation
Solve(const Method & method, Problem problem)
{
  problem.parameters = method.Check(problem.runner.GetGrid(), std::move(problem.parameters));
  std::optional<Survey> survey = method.TakeSurvey(problem);
  if (survey && survey->pixels == 0)
  {
    method.CheckEmptyResult(problem.parameters);
    return { SummaryWithoutCriterion(survey->ranges.size()), nullptr, {} };
  }
  return method.Run(problem, std::move(survey).value_or(Survey()));
}

SurveyQuestions
QuestionsFor(const Problem & problem)
{
  // Under the paper's own model, a search from given regions takes sigma from their residuals.
  const Parameters & parameters = problem.parameters;
  const bool         isPaperModel =
    parameters.imageModel == ImageModelEnum::Ideal && LawOf(parameters) == NoiseModelEnum::Gaussian;
  const bool hasStart = problem.startsFromLabels || parameters.numberOfInitialBlocks > 0;
  return { LawOf(parameters), !(isPaperModel && hasStart), parameters.biasCorrection, parameters.ignoredValue };
}

RetainedState
FitModel(const Problem & problem, Survey survey, Purpose purpose)
{
  const Parameters &             parameters = problem.parameters;
  PassRunner &                   runner = problem.runner;
  const auto                     pixels = static_cast<double>(survey.pixels);
  const std::vector<SamplePoint> points = survey.points;
  ImageModel model = ChooseImageModel(std::move(survey), runner.GetGrid(), parameters, purpose, runner.GetExecutor());
  FitLocalParts(model, parameters, purpose, points, runner);
  runner.SetModel(model);
  return { model,
           { parameters.criterion,
             pixels,
             parameters.penaltyWeight,
             model.sigmaIsFixed ? model.sigma : 0.0,
             model.correlationFactor,
             static_cast<double>(model.NumberOfStatistics()),
             model.regionWeight } };
}

std::string
EstimateText(const std::string & name, double value)
{
  std::ostringstream text;
  text.precision(3);
  text << ", " << name << ' ' << value;
  return text.str();
}
} // namespace itk::icseg
