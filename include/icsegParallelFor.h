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
#ifndef icsegParallelFor_h
#define icsegParallelFor_h

#include "icsegExecutor.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace itk::icseg
{
/** Calls `work(index)` for each index below `count` on the executor's threads, and passes on an exception. */
template <typename TWork>
void
ParallelFor(const Executor & executor, size_t count, TWork && work)
{
  std::atomic<size_t> next{ 0 };
  std::mutex          mutex;
  std::exception_ptr  failure;
  const auto workers = static_cast<unsigned int>(std::min<size_t>(std::max(executor.numberOfWorkers, 1U), count));
  executor.parallelFor(workers, [&](unsigned int /*worker*/) {
    try
    {
      for (size_t index = next++; index < count; index = next++)
      {
        work(index);
      }
    }
    catch (...)
    {
      const std::lock_guard lock(mutex);
      failure = std::current_exception();
      next = count;
    }
  });
  if (failure)
  {
    std::rethrow_exception(failure);
  }
}
} // namespace itk::icseg

#endif
