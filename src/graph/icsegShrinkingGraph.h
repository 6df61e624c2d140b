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
#ifndef icsegShrinkingGraph_h
#define icsegShrinkingGraph_h

#include "support/icsegKeyTable.h"

#include <utility>

namespace itk::icseg
{
/** A link's place in a queue with the cheapest on top. Ties break the same way in every standard library. */
struct PricedLink
{
  bool
  operator<(const PricedLink & other) const
  {
    return cost != other.cost ? cost > other.cost : link > other.link;
  }

  double   cost;
  uint32_t link;
  uint32_t version;
};

/** The links of a graph whose nodes merge one pair at a time. A link has the ends `a` and `b`, and Merge(). */
template <typename TLink>
class ShrinkingGraph
{
public:
  struct MergeStep
  {
    uint32_t              survivor;
    uint32_t              absorbed;
    std::vector<uint32_t> changed; ///< The survivor's links that came from the other node, or took one in.
  };

  ShrinkingGraph(size_t nodes, std::vector<TLink> links)
    : m_Links(std::move(links))
    , m_Versions(m_Links.size())
    , m_LinksOf(nodes)
    , m_NumberAlive(m_Links.size())
  {
    std::vector<uint32_t> counts(nodes);
    for (const TLink & link : m_Links)
    {
      ++counts[link.a];
      ++counts[link.b];
    }
    for (size_t node = 0; node < nodes; ++node)
    {
      m_LinksOf[node].reserve(counts[node]);
    }
    m_LinkOfPair.Clear(m_Links.size() + m_Links.size() / 2); // Links that move come under new keys.
    for (uint32_t index = 0; index < m_Links.size(); ++index)
    {
      constexpr size_t Ahead = 16;
      m_LinkOfPair.Expect(PairOf(m_Links[std::min(index + Ahead, m_Links.size() - 1)]));
      m_LinkOfPair.Insert(PairOf(m_Links[index]), index);
      m_LinksOf[m_Links[index].a].push_back(index);
      m_LinksOf[m_Links[index].b].push_back(index);
    }
  }

  const TLink &
  operator[](uint32_t index) const
  {
    return m_Links[index];
  }

  /** Dead links count too. */
  size_t
  size() const
  {
    return m_Links.size();
  }

  size_t
  NumberAlive() const
  {
    return m_NumberAlive;
  }

  bool
  IsAlive(uint32_t index) const
  {
    return m_Versions[index] != Dead;
  }

  /** Outdates the link's earlier prices. */
  PricedLink
  Price(uint32_t index, double cost)
  {
    return { cost, index, ++m_Versions[index] };
  }

  bool
  IsCurrent(const PricedLink & price) const
  {
    return m_Versions[price.link] == price.version;
  }

  /** Drops a heap's outdated prices once they are the majority, which is cheaper than popping each. */
  void
  Weed(std::vector<PricedLink> & heap) const
  {
    if (heap.size() > 2 * m_NumberAlive)
    {
      heap.erase(
        std::remove_if(heap.begin(), heap.end(), [this](const PricedLink & price) { return !IsCurrent(price); }),
        heap.end());
      std::make_heap(heap.begin(), heap.end());
    }
  }

  /** An upper bound. */
  size_t
  NumberOfLinksOf(uint32_t node) const
  {
    return m_LinksOf[node].size();
  }

  const std::vector<uint32_t> &
  LinksOf(uint32_t node)
  {
    DropDeadLinksOf(node);
    return m_LinksOf[node];
  }

  /** The end with more links survives, so that few have to move. */
  MergeStep
  MergeEnds(uint32_t merged)
  {
    const uint32_t a = m_Links[merged].a;
    const uint32_t b = m_Links[merged].b;
    MergeStep      merge = m_LinksOf[a].size() >= m_LinksOf[b].size() ? MergeStep{ a, b, {} } : MergeStep{ b, a, {} };
    Kill(merged);
    DropDeadLinksOf(merge.absorbed);
    merge.changed = std::exchange(m_LinksOf[merge.absorbed], {});
    for (const uint32_t index : merge.changed)
    {
      TLink & link = m_Links[index];
      (link.a == merge.absorbed ? link.a : link.b) = merge.survivor;
      m_LinkOfPair.Expect(PairOf(link));
    }
    for (uint32_t & index : merge.changed)
    {
      const uint32_t kept = m_LinkOfPair.Insert(PairOf(m_Links[index]), index);
      if (kept == index)
      {
        m_LinksOf[merge.survivor].push_back(index);
      }
      else
      {
        m_Links[kept].Merge(m_Links[index]);
        Kill(std::exchange(index, kept));
      }
    }
    return merge;
  }

private:
  static constexpr uint32_t Dead = UINT32_MAX;

  static uint64_t
  PairOf(const TLink & link)
  {
    return KeyTable::PairKey(link.a, link.b);
  }

  /** Also sends for the others, which are about to be read. */
  void
  DropDeadLinksOf(uint32_t node)
  {
    std::vector<uint32_t> & links = m_LinksOf[node];
    size_t                  kept = 0;
    for (const uint32_t index : links)
    {
      Prefetch(&m_Links[index]);
      links[kept] = index;
      kept += IsAlive(index);
    }
    links.resize(kept);
  }

  void
  Kill(uint32_t index)
  {
    m_Versions[index] = Dead;
    --m_NumberAlive;
  }

  std::vector<TLink>                 m_Links;
  std::vector<uint32_t>              m_Versions;
  std::vector<std::vector<uint32_t>> m_LinksOf;
  KeyTable                           m_LinkOfPair;
  size_t                             m_NumberAlive;
};
} // namespace itk::icseg

#endif
