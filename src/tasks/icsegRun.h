#ifndef icsegRun_h
#define icsegRun_h

#include "tasks/icsegFindings.h"

namespace itk::icseg
{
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
