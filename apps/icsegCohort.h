#ifndef icsegCohort_h
#define icsegCohort_h

#include "common/icsegConsole.h"
#include "icsegOptions.h"

namespace itk::icseg::command
{

/** Runs a job for each match of {} in the input. A case that fails is named, and loses no other. Returns whether none
 * did. */
bool
RunCohort(const Options & options, Console & console);

} // namespace itk::icseg::command

#endif
