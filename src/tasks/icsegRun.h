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
