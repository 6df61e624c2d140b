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
#include "icsegResultCache.h"

namespace itk::icseg
{

bool
ResultCache::SearchHolds(const ChangeTimes & times, const Parameters & parameters) const
{
  bool holds = m_OwnerTime == times.owner && times.pixels <= m_ResultTime &&
               (times.labels <= m_ResultTime || TraitsOf(m_Task).guidance == Guidance::Seeds);
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    holds = holds && (description.isRevisable || AreSame(parameters.*member, m_Parameters.*member));
  });
  return holds;
}

void
ResultCache::KeepSearchAcross(uint64_t ownerBefore, uint64_t ownerAfter)
{
  if (m_OwnerTime == ownerBefore)
  {
    m_OwnerTime = ownerAfter;
  }
}

void
ResultCache::Update(const Clock &                                             clock,
                    const Parameters &                                        parameters,
                    const std::function<Segmentation()> &                     search,
                    const std::function<Segmentation(const Segmentation &)> & revise)
{
  const ChangeTimes before = clock();
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): an observer may change them meanwhile.
  const Parameters used = parameters;
  if (!SearchHolds(before, used))
  {
    m_OwnerTime.reset();
    m_Result = {};
    m_Result = search();
  }
  else if (std::max(before.owner, before.labels) > m_ResultTime)
  {
    m_Result = revise(m_Result);
  }
  const ChangeTimes after = clock();
  m_Parameters = used;
  m_OwnerTime = after.owner;
  m_ResultTime = after.now;
}

} // namespace itk::icseg
