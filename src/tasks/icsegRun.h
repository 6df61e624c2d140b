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
#ifndef icsegRun_h
#define icsegRun_h

#include "tasks/icsegFindings.h"

namespace itk::icseg
{
/** Calls `work(sweeper)` with a workforce of the executor's threads. */
template <typename TWork>
auto
WithLocalSweeper(const Inputs & inputs, unsigned int divisions, const Executor & executor, TWork && work)
{
  Progress  progress(executor);
  Scheduler scheduler(inputs, inputs.grid.SlicesPerDivision(divisions), progress);
  Sweeper   sweeper(inputs.grid, LocalWorkforce(scheduler), progress);
  auto      result = work(sweeper);
  progress.Finish();
  return result;
}

void
VerifyImageIsGiven(const Inputs & inputs);

/** The first pass. */
Survey
SurveyFor(Task task, const Parameters & parameters, bool startsFromLabels, Sweeper & sweeper);

/** Settles the model and the criterion, and tells the sweeper. Some pixel must lie inside the mask. */
Findings
Prepare(Task task, const Parameters & parameters, Survey survey, Sweeper & sweeper);

/** Does a task with the sweeper's workforce, wherever that is. */
Segmentation
Conduct(Task task, const Parameters & given, bool hasLabels, Sweeper & sweeper);

/** Throws an Error if the task cannot be done on such inputs. */
void
VerifyRun(Task task, const Grid & grid, bool hasLabels, const Parameters & parameters);
} // namespace itk::icseg

#endif
