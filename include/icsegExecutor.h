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
#ifndef icsegExecutor_h
#define icsegExecutor_h

#include <functional>

namespace itk::icseg
{
/** Runs `work(0)` to `work(count - 1)` on a thread each, the first on the calling thread. */
void
RunOnThreads(unsigned int count, const std::function<void(unsigned int)> & work);

/** How the caller lends the engine its threads and follows its progress. Neither affects the result. */
struct Executor
{
  unsigned int numberOfWorkers{ 1 };

  /** Must run every index once, in any order and with any concurrency. `work` does not throw. */
  std::function<void(unsigned int count, const std::function<void(unsigned int)> & work)> parallelFor{ RunOnThreads };

  /** Called on the calling thread with a fraction that never falls. It aborts the run by throwing. */
  std::function<void(double)> progress;
};
} // namespace itk::icseg

#endif
