#ifndef icsegRun_h
#define icsegRun_h

#include "tasks/icsegFindings.h"

namespace itk::icseg
{
/** Does a task with the sweeper's workforce, wherever that is. */
Segmentation
Conduct(Task task, const Parameters & given, bool hasLabels, Sweeper & sweeper);

/** Throws an Error if the task cannot be done on such inputs. */
void
VerifyRun(Task task, const Grid & grid, bool hasLabels, const Parameters & parameters);
} // namespace itk::icseg

#endif
