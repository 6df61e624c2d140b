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
#ifndef icsegParts_h
#define icsegParts_h

#include "icsegParallelFor.h"

#include <array>

namespace itk::icseg
{
/** A range of light items, cut evenly for as many workers as it can keep busy. No result may depend on the cuts. */
class Parts
{
public:
  /** Fewer items than this are done sooner than a thread starts. */
  static constexpr size_t LeastItems = 1 << 14;

  Parts(const Executor & executor, size_t items, size_t most = SIZE_MAX)
    : m_Executor(executor)
    , m_Items(items)
    , m_Count(std::max<size_t>(std::min<size_t>({ executor.numberOfWorkers, items / LeastItems, most }), 1))
  {}

  size_t
  size() const
  {
    return m_Count;
  }

  size_t
  Begin(size_t part) const
  {
    return m_Items * part / m_Count;
  }

  /** Calls `work(part)` for each, side by side. */
  template <typename TWork>
  void
  ForEach(TWork && work) const
  {
    m_Count > 1 ? ParallelFor(m_Executor, m_Count, work) : work(0);
  }

  /** Calls `work(index)` for each item. */
  template <typename TWork>
  void
  ForEachItem(TWork && work) const
  {
    ForEach([&](size_t part) {
      for (size_t index = Begin(part), end = Begin(part + 1); index < end; ++index)
      {
        work(index);
      }
    });
  }

private:
  const Executor & m_Executor;
  size_t           m_Items;
  size_t           m_Count;
};

/** Does jobs that share nothing, and have so many light items between them. Each can then fill a vector of its own,
 * where Parts would need one thread to size it first, and so to take all the page faults. */
template <typename... TJobs>
void
SideBySide(const Executor & executor, size_t items, TJobs &&... jobs)
{
  const std::array<std::function<void()>, sizeof...(jobs)> all{ std::ref(jobs)... };
  ParallelFor(Parts(executor, items).size() > 1 ? executor : Executor(), all.size(), [&](size_t job) { all[job](); });
}
} // namespace itk::icseg

#endif
