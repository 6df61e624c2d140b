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
#ifndef icsegCohort_h
#define icsegCohort_h

#include "common/icsegConsole.h"
#include "icsegOptions.h"

namespace itk::icseg::command
{

/** Runs a job for each match of the input's pattern. A case that fails is named, and loses no other. Returns whether
 * none did. */
bool
RunCohort(const Options & options, Console & console);

} // namespace itk::icseg::command

#endif
