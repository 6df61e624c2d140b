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
#include "icsegExecutor.h"

#include <future>
#include <vector>

namespace itk::icseg
{
void
RunOnThreads(unsigned int count, const std::function<void(unsigned int)> & work)
{
  // Allowing deferral lets the work finish when the system has no more threads to give.
  std::vector<std::future<void>> others;
  for (unsigned int index = 1; index < count; ++index)
  {
    others.push_back(std::async(std::launch::async | std::launch::deferred, work, index));
  }
  if (count > 0)
  {
    work(0);
  }
  for (auto & other : others)
  {
    other.get();
  }
}
} // namespace itk::icseg
