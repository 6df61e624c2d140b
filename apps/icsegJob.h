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
#ifndef icsegJob_h
#define icsegJob_h

#include "common/icsegConsole.h"
#include "icsegOptions.h"
#include "output/icsegReports.h"

namespace itk::icseg::command
{

/** What the caller of a job adds to its options. */
struct JobContext
{
  std::function<void(double)> progress{}; ///< In place of the console's bar.
  std::vector<Measures> *     measures{}; ///< Takes those of each time point, in place of a file.
};

/** Call once, before any job. */
void
PrepareProcess();

/** Segments one input and writes its outputs, all or none. Throws if it cannot. */
void
RunJob(const Options & options, Console & console, const JobContext & context = {});

} // namespace itk::icseg::command

#endif
