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
#ifndef icsegDisjointSets_h
#define icsegDisjointSets_h

#include "support/icsegBits.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace itk::icseg
{
/** An assignment of items to groups that are numbered from 0 without gaps. */
struct Grouping
{
  std::vector<uint32_t> groupOf;
  uint32_t              count{};

  /** Each item in a group of its own. */
  static Grouping
  Apart(size_t items)
  {
    Grouping groups{ std::vector<uint32_t>(items), static_cast<uint32_t>(items) };
    std::iota(groups.groupOf.begin(), groups.groupOf.end(), 0U);
    return groups;
  }

  /** Applies a grouping of the groups. */
  void
  Regroup(const Grouping & coarser)
  {
    for (uint32_t & group : groupOf)
    {
      group = coarser.groupOf[group];
    }
    count = coarser.count;
  }
};

/** Union-find in which the lowest member is always the root. */
class DisjointSets
{
public:
  explicit DisjointSets(size_t count)
    : m_Parent(count)
  {
    std::iota(m_Parent.begin(), m_Parent.end(), 0U);
  }

  uint32_t
  Find(uint32_t item)
  {
    // Most paths are this short, and a root is its own parent, so these steps need no test.
    item = m_Parent[item] = m_Parent[m_Parent[item]];
    while (m_Parent[item] != item)
    {
      m_Parent[item] = m_Parent[m_Parent[item]];
      item = m_Parent[item];
    }
    return item;
  }

  void
  Merge(uint32_t a, uint32_t b)
  {
    const auto [lower, higher] = Ordered(Find(a), Find(b));
    m_Parent[higher] = lower;
  }

  /** The sets, numbered in the order of their lowest members. */
  Grouping
  Groups() const
  {
    Grouping groups{ std::vector<uint32_t>(m_Parent.size()), 0 };
    uint32_t count = 0;
    for (size_t item = 0; item < m_Parent.size(); ++item)
    {
      // A root reads back the new number, which spares a branch.
      groups.groupOf[item] = count;
      groups.groupOf[item] = groups.groupOf[m_Parent[item]];
      count += m_Parent[item] == item;
    }
    groups.count = count;
    return groups;
  }

private:
  std::vector<uint32_t> m_Parent;
};
} // namespace itk::icseg

#endif
