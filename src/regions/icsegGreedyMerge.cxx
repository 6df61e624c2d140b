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
#include "regions/icsegGreedyMerge.h"

#include "graph/icsegShrinkingGraph.h"
#include "support/icsegParts.h"

namespace itk::icseg
{
namespace
{
/** Of the first penalty. Far more than a path regains, once it has merged thousands of regions past its lowest step. */
constexpr double HopelessShare = 0.001;

/** How many merges ahead bounds are priced, in roots of the links. More means fewer renewals, but looser bounds. */
constexpr double CarefulStride = 4.0;
constexpr double QuickStride = 32.0;

void
KeepUpTo(std::vector<PricedLink> & prices, double limit)
{
  size_t kept = 0;
  for (const PricedLink price : prices)
  {
    prices[kept] = price;
    kept += !(price.cost > limit);
  }
  prices.resize(kept);
}

/** Keeps the `count` cheapest and any that tie with them, and returns the highest of their costs. */
double
KeepCheapest(std::vector<PricedLink> & prices, size_t count)
{
  const auto costAt = [&prices](size_t rank, size_t stride) {
    std::vector<double> costs;
    for (size_t index = 0; index < prices.size(); index += stride)
    {
      costs.push_back(prices[index].cost);
    }
    const auto place = costs.begin() + static_cast<ptrdiff_t>(std::min(rank / stride, costs.size() - 1));
    std::nth_element(costs.begin(), place, costs.end());
    return *place;
  };
  // A sample mostly gives a limit that rules out the bulk, which leaves far fewer to rank.
  constexpr size_t SampleStride = 61;
  const double     limit = costAt(count + count / 4, SampleStride);
  if (static_cast<size_t>(std::count_if(
        prices.begin(), prices.end(), [limit](const PricedLink & price) { return price.cost <= limit; })) >= count)
  {
    KeepUpTo(prices, limit);
  }
  const double horizon = costAt(count - 1, 1);
  KeepUpTo(prices, horizon);
  return horizon;
}

/** The queue holds a lower bound on each edge's cost.
 *
 * With an unknown sigma, every merge raises the deviance and so cheapens every other merge. The bounds are therefore
 * priced at a deviance a little ahead of the real one, and all renewed when the real one passes it. */
class GreedyMerger
{
public:
  GreedyMerger(const RegionGraph & graph,
               const NoiseLaw &    law,
               const Criterion &   criterion,
               size_t              exactNeighbours,
               const Executor &    executor)
    : m_Executor(executor)
    , m_Law(law)
    , m_Criterion(criterion)
    , m_PerFace(criterion.PerFace())
    , m_PerLogSize(criterion.PerLogSize())
    , m_ExactNeighbours(exactNeighbours)
    , m_Totals(graph.Sum())
    , m_DevianceAhead(m_Totals.deviance)
    , m_Links(graph.regions.size(), graph.edges)
  {
    m_Nodes.reserve(graph.regions.size());
    m_Queue.reserve(graph.edges.size());
    for (const Region & region : graph.regions)
    {
      m_Nodes.push_back({ region.fit, static_cast<double>(region.pixels), 0 });
    }
  }

  MergePath
  Run(const std::function<void()> & poll, Tail tail)
  {
    constexpr size_t MergesPerPoll = 1024;
    MergePath        path;
    const auto       record = [&] {
      path.steps.push_back(
        { m_Nodes.size() - path.merges.size(), m_Criterion.Evaluate(m_Totals).Sum(), m_Totals.deviance == 0 });
    };
    record();
    const Terms first = m_Criterion.Evaluate(m_Totals);
    double      lowest = first.Sum();
    RenewQueue();
    while (m_Links.NumberAlive() > 0)
    {
      const uint32_t best = TakeBest();
      path.merges.emplace_back(m_Links[best].a, m_Links[best].b);
      Merge(best);
      record();
      lowest = std::min(lowest, path.steps.back().value);
      if (path.merges.size() % MergesPerPoll == 0)
      {
        poll();
        const bool isHopeless = path.steps.back().value - lowest > HopelessShare * (first.Sum() - first.data);
        if (isHopeless && tail == Tail::Omitted)
        {
          break;
        }
        if (isHopeless && tail == Tail::Quick && !m_IsExact)
        {
          m_ExactNeighbours = QuickNeighbours;
          m_Stride = QuickStride;
        }
      }
    }
    return path;
  }

private:
  struct Node
  {
    Fit    fit;
    double pixels;
    size_t mergesSincePricing;
  };

  double
  AddedDeviance(const Edge & link) const
  {
    return m_Nodes[link.a].fit.MergeDeviance(m_Nodes[link.b].fit, m_Law);
  }

  double
  SavedLogSize(const Edge & link) const
  {
    const double a = m_Nodes[link.a].pixels;
    const double b = m_Nodes[link.b].pixels;
    return std::log(a * b / (a + b));
  }

  double
  Saving(const Edge & link) const
  {
    return m_PerFace * link.boundary + m_PerLogSize * SavedLogSize(link);
  }

  /** The change in the criterion, less the saved region, which is the same for every merge. */
  double
  Cost(const Edge & link) const
  {
    return m_Criterion.DataTermIncrease(m_Totals.deviance, AddedDeviance(link)) - Saving(link);
  }

  /** At most the cost, at any deviance up to the one ahead. It uses ln(1 + x) >= x / (1 + x / 2), where that is close.
   */
  double
  Bound(const Edge & link) const
  {
    constexpr double Small = 0.01;
    const double     added = AddedDeviance(link);
    const double     half = m_Criterion.sigma > 0 ? 0.0 : added / (2 * m_DevianceAhead);
    return (half < Small ? added / (m_Criterion.Variance(m_DevianceAhead) * (1 + half))
                         : m_Criterion.DataTermIncrease(m_DevianceAhead, added)) -
           Saving(link);
  }

  /** A link that is dearer than the horizon waits for the next renewal, which keeps the queue short. */
  void
  Enqueue(uint32_t index)
  {
    if (const PricedLink price = m_Links.Price(index, Bound(m_Links[index])); price.cost <= m_Horizon)
    {
      m_Queue.push_back(price);
      std::push_heap(m_Queue.begin(), m_Queue.end());
    }
  }

  void
  RenewQueue()
  {
    m_Queue.resize(m_Links.NumberAlive());
    for (uint32_t index = 0, place = 0; place < m_Queue.size(); ++index)
    {
      m_Queue[place].link = index;
      place += m_Links.IsAlive(index);
    }
    Parts(m_Executor, m_Queue.size()).ForEachItem([this](size_t place) {
      const uint32_t link = m_Queue[place].link;
      m_Queue[place] = m_Links.Price(link, Bound(m_Links[link]));
    });
    constexpr size_t ShortQueue = 4096;
    m_Horizon = INFINITY;
    if (m_Queue.size() > ShortQueue)
    {
      m_Horizon = KeepCheapest(m_Queue, std::max(ShortQueue, m_Queue.size() / 8));
    }
    std::make_heap(m_Queue.begin(), m_Queue.end());
    m_MergesSinceRenewal = 0;
    m_DevianceAtRenewal = m_Totals.deviance;
  }

  uint32_t
  TakeBest()
  {
    m_Tried.clear();
    size_t best = 0;
    double bestCost = 0.0;
    // A regular pattern ties every link, and trying them all at each step would be quadratic.
    constexpr size_t EnoughTies = 8;
    size_t           ties = 0;
    while (!m_Queue.empty() && (m_Tried.empty() || m_Queue.front().cost < bestCost) && ties < EnoughTies &&
           m_Tried.size() < m_ExactNeighbours)
    {
      std::pop_heap(m_Queue.begin(), m_Queue.end());
      const PricedLink entry = m_Queue.back();
      m_Queue.pop_back();
      const Edge & link = m_Links[entry.link];
      if (m_Links.IsCurrent(entry))
      {
        const double cost = Cost(link);
        ties += !m_Tried.empty() && cost == bestCost;
        if (m_Tried.empty() || cost < bestCost)
        {
          best = m_Tried.size();
          bestCost = cost;
        }
        m_Tried.push_back(entry.link);
      }
    }
    if (m_Tried.empty() || (m_Queue.empty() && bestCost > m_Horizon && m_MergesSinceRenewal > 0))
    {
      RenewQueue();
      return TakeBest();
    }
    for (size_t index = 0; index < m_Tried.size(); ++index)
    {
      if (index != best)
      {
        Enqueue(m_Tried[index]);
      }
    }
    return m_Tried[best];
  }

  void
  Merge(uint32_t index)
  {
    const Edge link = m_Links[index];
    m_Totals.regions -= 1;
    m_Totals.boundary -= link.boundary;
    m_Totals.logSizes -= SavedLogSize(link);
    m_Totals.deviance += AddedDeviance(link);

    const auto merge = m_Links.MergeEnds(index);
    Node &     node = m_Nodes[merge.survivor];
    node.fit.Merge(m_Nodes[merge.absorbed].fit);
    node.pixels += m_Nodes[merge.absorbed].pixels;

    const bool pricesAll = ++node.mergesSincePricing * m_ExactNeighbours >= m_Links.NumberOfLinksOf(merge.survivor);
    node.mergesSincePricing *= !pricesAll;
    m_IsExact = m_IsExact && pricesAll;
    const std::vector<uint32_t> & outdated = pricesAll ? m_Links.LinksOf(merge.survivor) : merge.changed;
    for (const uint32_t other : outdated)
    {
      Prefetch(&m_Nodes[m_Links[other].a ^ m_Links[other].b ^ merge.survivor]);
    }
    for (const uint32_t other : outdated)
    {
      Enqueue(other);
    }
    KeepBoundsValid();
  }

  void
  KeepBoundsValid()
  {
    ++m_MergesSinceRenewal;
    if (m_Criterion.sigma == 0 && m_Totals.deviance > m_DevianceAhead)
    {
      const double perMerge = (m_Totals.deviance - m_DevianceAtRenewal) / static_cast<double>(m_MergesSinceRenewal);
      m_DevianceAhead = m_Totals.deviance + perMerge * m_Stride * std::sqrt(static_cast<double>(m_Links.NumberAlive()));
      RenewQueue();
    }
    m_Links.Weed(m_Queue);
  }

  const Executor &        m_Executor;
  NoiseLaw                m_Law;
  Criterion               m_Criterion;
  double                  m_PerFace;
  double                  m_PerLogSize;
  size_t                  m_ExactNeighbours;
  Totals                  m_Totals;
  double                  m_DevianceAhead;
  double                  m_DevianceAtRenewal{};
  double                  m_Horizon{};
  double                  m_Stride{ CarefulStride };
  bool                    m_IsExact{ true };
  size_t                  m_MergesSinceRenewal{};
  std::vector<Node>       m_Nodes;
  ShrinkingGraph<Edge>    m_Links;
  std::vector<PricedLink> m_Queue;
  std::vector<uint32_t>   m_Tried;
};
} // namespace

Grouping
MergePath::After(size_t count) const
{
  DisjointSets sets(steps.front().regions);
  for (size_t index = 0; index < count; ++index)
  {
    sets.Merge(merges[index].first, merges[index].second);
  }
  return sets.Groups();
}

MergePath
MergeGreedily(const RegionGraph &           graph,
              const NoiseLaw &              law,
              const Criterion &             criterion,
              size_t                        exactNeighbours,
              const std::function<void()> & poll,
              Tail                          tail,
              const Executor &              executor)
{
  return GreedyMerger(graph, law, criterion, exactNeighbours, executor).Run(poll, tail);
}
} // namespace itk::icseg
