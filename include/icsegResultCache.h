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
#ifndef icsegResultCache_h
#define icsegResultCache_h

#include "icsegSegmentation.h"

namespace itk::icseg
{

/** When the owner of a cache and its inputs last changed, by a clock that never runs back, such as ITK's. */
struct ChangeTimes
{
  uint64_t owner{};
  uint64_t pixels{}; ///< The image, its further channels and the mask.
  uint64_t labels{};
  uint64_t now{};
};

/** Holds what a task found, and decides when that is stale. The filters of C++ and of Python both rely on it. */
class ResultCache
{
public:
  using Clock = std::function<ChangeTimes()>;

  explicit ResultCache(Task task)
    : m_Task(task)
  {}

  const Segmentation &
  GetResult() const
  {
    return m_Result;
  }

  /** Whether the result is up to date, or a revision could make it so. */
  bool
  SearchHolds(const ChangeTimes & times, const Parameters & parameters) const;

  /** Any change to the owner forces a search, unless it is excused. The parameters and inputs then decide. */
  void
  KeepSearchAcross(uint64_t ownerBefore, uint64_t ownerAfter);

  /** Does nothing, revises or searches, whichever is the least that will do. A failed search leaves no result. */
  void
  Update(const Clock &                                             clock,
         const Parameters &                                        parameters,
         const std::function<Segmentation()> &                     search,
         const std::function<Segmentation(const Segmentation &)> & revise);

  /** Reading the inputs may run a pipeline, which advances their times. This says that they did not really change. */
  void
  Confirm(uint64_t now)
  {
    m_ResultTime = now;
  }

private:
  Task                    m_Task;
  Segmentation            m_Result;
  Parameters              m_Parameters;
  uint64_t                m_ResultTime{};
  std::optional<uint64_t> m_OwnerTime; ///< The owner's latest time for which the search holds.
};

/** Brings a result up to date with other seeds or prompts, or with the parameters that need no new search. */
Segmentation
Revise(Task                 task,
       const Segmentation & earlier,
       const Inputs &       inputs,
       const Parameters &   parameters,
       const Executor &     executor = {});

} // namespace itk::icseg

#endif
