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
#include "run/icsegRun.h"

#include "icsegResultCache.h"
#include "method/icsegMethod.h"

namespace itk::icseg
{
namespace
{
/** Parameters that the task does not heed go back to their defaults. */
Problem
ProblemOf(const TaskTraits & traits, Parameters parameters, bool hasLabels, PassRunner & runner, const Inputs * inputs)
{
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    parameters.*member = traits.Heeds(description) ? parameters.*member : Parameters().*member;
  });
  const bool takesLabels = traits.guidance == Guidance::InitialLabels || traits.guidance == Guidance::Labels;
  return { std::move(parameters), runner, hasLabels && takesLabels, inputs };
}
} // namespace

void
VerifyRun(Task task, const Grid & grid, bool hasLabels, const Parameters & parameters)
{
  Verify(parameters);
  const TaskTraits & traits = TraitsOf(task);
  if (!hasLabels && (traits.guidance == Guidance::Labels || traits.guidance == Guidance::Seeds))
  {
    throw Error("A " + traits.NameOfLabelImage() + " is required.");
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

Segmentation
Dispatch(Task task, const Parameters & parameters, bool hasLabels, PassRunner & runner, const Inputs * inputs)
{
  return Solve(*TraitsOf(task).method, ProblemOf(TraitsOf(task), parameters, hasLabels, runner, inputs));
}

Segmentation
Run(Task task, const Inputs & inputs, const Parameters & parameters, const Executor & executor)
{
  VerifyRun(task, inputs.grid, inputs.labels != nullptr, parameters);
  return WithLocalRunner(inputs, parameters.numberOfStreamDivisions, executor, [&](PassRunner & runner) {
    return Dispatch(task, parameters, inputs.labels != nullptr, runner, &inputs);
  });
}

Segmentation
Revise(Task                 task,
       const Segmentation & earlier,
       const Inputs &       inputs,
       const Parameters &   parameters,
       const Executor &     executor)
{
  VerifyRun(task, inputs.grid, inputs.labels != nullptr, parameters);
  return WithLocalRunner(inputs, parameters.numberOfStreamDivisions, executor, [&](PassRunner & runner) {
    const TaskTraits & traits = TraitsOf(task);
    return traits.method->Revise(ProblemOf(traits, parameters, inputs.labels != nullptr, runner, &inputs), earlier);
  });
}
} // namespace itk::icseg
