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

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** Throws an Error if the task cannot be done on such inputs. */
void
VerifyRun(Task task, const Grid & grid, bool hasLabels, const Parameters & parameters);

/** Does a task with the runner's backend, wherever that is. `inputs` is null on a cluster. */
Segmentation
Dispatch(Task               task,
         const Parameters & parameters,
         bool               hasLabels,
         PassRunner &       runner,
         const Inputs *     inputs = nullptr);
} // namespace itk::icseg

#endif
