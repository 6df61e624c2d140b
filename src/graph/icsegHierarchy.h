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
#ifndef icsegHierarchy_h
#define icsegHierarchy_h

#include "graph/icsegShrinkingGraph.h"
#include "graph/icsegSumGraph.h"
#include "support/icsegParts.h"

#include <cmath>
#include <functional>

namespace itk::icseg
{
/** The order in which parts merge into objects, the weakest boundary first. */
struct Hierarchy
{
  struct MergeStep
  {
    uint32_t a;
    uint32_t b;
    double   strength; ///< The greatest met so far, which makes the objects at different weights nest.
  };

  /** The objects whose boundaries all have at least this strength. */
  Grouping
  At(double strength) const
  {
    DisjointSets objects(numberOfParts);
    for (auto merge = merges.begin(); merge != merges.end() && merge->strength < strength; ++merge)
    {
      objects.Merge(merge->a, merge->b);
    }
    return objects.Groups();
  }

  size_t                 numberOfParts{};
  std::vector<MergeStep> merges;
};

/** Merges the two parts with the weakest boundary, until none is left. `poll` is called now and then, and may throw.
 *
 * The rule holds the parts, and has NumberOfParts(), Size(part), Strength(boundary), Merge(survivor,
 * absorbed), Dissolve(part, boundary), and Refresh(part), which follows those two. A boundary is a link of a
 * ShrinkingGraph. */
template <typename TRule, typename TBoundary>
Hierarchy
MergeWeakestFirst(TRule && rule, std::vector<TBoundary> boundaries, const std::function<void()> & poll)
{
  std::vector<double> sizeAtPricing(rule.NumberOfParts());
  for (uint32_t part = 0; part < sizeAtPricing.size(); ++part)
  {
    sizeAtPricing[part] = rule.Size(part);
  }

  ShrinkingGraph<TBoundary> graph(rule.NumberOfParts(), std::move(boundaries));
  std::vector<PricedLink>   queue;
  const auto                strengthOf = [&](uint32_t link) { return rule.Strength(graph[link]); };
  const auto                enqueue = [&](uint32_t link, double strength) {
    queue.push_back(graph.Price(link, strength));
    std::push_heap(queue.begin(), queue.end());
  };
  queue.reserve(2 * graph.size());
  for (uint32_t link = 0; link < graph.size(); ++link)
  {
    queue.push_back(graph.Price(link, strengthOf(link)));
  }
  std::make_heap(queue.begin(), queue.end());

  Hierarchy hierarchy{ rule.NumberOfParts(), {} };
  for (double highest = -std::numeric_limits<double>::infinity(); graph.NumberAlive() > 0;)
  {
    graph.Weed(queue);
    std::pop_heap(queue.begin(), queue.end());
    const PricedLink weakest = queue.back();
    queue.pop_back();
    if (!graph.IsCurrent(weakest))
    {
      continue;
    }
    const double strength = strengthOf(weakest.link);
    if (strength > weakest.cost)
    {
      enqueue(weakest.link, strength);
      continue;
    }

    const auto merge = graph.MergeEnds(weakest.link);
    highest = std::max(highest, strength);
    hierarchy.merges.push_back({ merge.survivor, merge.absorbed, highest });
    rule.Merge(merge.survivor, merge.absorbed);
    rule.Dissolve(merge.survivor, graph[weakest.link]);
    rule.Refresh(merge.survivor);

    // A crumb hardly changes a large object, and pricing all its boundaries for each would take quadratic time.
    constexpr double NotableGrowth = 1.02;
    const bool       pricesAll = rule.Size(merge.survivor) >= NotableGrowth * sizeAtPricing[merge.survivor];
    sizeAtPricing[merge.survivor] = pricesAll ? rule.Size(merge.survivor) : sizeAtPricing[merge.survivor];
    for (const uint32_t link : pricesAll ? graph.LinksOf(merge.survivor) : merge.changed)
    {
      enqueue(link, strengthOf(link));
    }

    if (constexpr size_t MergesPerPoll = 4096; hierarchy.merges.size() % MergesPerPoll == 0)
    {
      poll();
    }
  }
  return hierarchy;
}

/** For each part, the larger neighbour that it merges in one round, or else itself. Of its boundaries that are below
 * `limit` and would make nothing beyond `largest`, a part chooses the weakest, after its delay. It merges that
 * neighbour unless the neighbour is merging another. */
template <typename TRule, typename TBoundary>
std::vector<uint32_t>
ChooseHosts(const TRule &                  rule,
            const std::vector<TBoundary> & boundaries,
            double                         limit,
            double                         largest,
            const Executor &               executor)
{
  std::vector<float> costs(boundaries.size());
  Parts(executor, boundaries.size()).ForEachItem([&](size_t index) {
    const double size = rule.Size(boundaries[index].a) + rule.Size(boundaries[index].b);
    const double strength = size <= largest ? rule.Strength(boundaries[index]) : limit;
    costs[index] = strength < limit ? static_cast<float>(strength + rule.Delay(boundaries[index], strength)) : INFINITY;
  });

  std::vector<uint32_t> offers = Grouping::Apart(rule.NumberOfParts()).groupOf;
  std::vector<float>    lowest(offers.size(), INFINITY);
  for (size_t index = 0; index < boundaries.size(); ++index)
  {
    const TBoundary & boundary = boundaries[index];
    for (const auto & [part, neighbour] : { std::pair(boundary.a, boundary.b), std::pair(boundary.b, boundary.a) })
    {
      if (costs[index] < lowest[part])
      {
        lowest[part] = costs[index];
        offers[part] = std::pair(rule.Size(part), part) < std::pair(rule.Size(neighbour), neighbour) ? neighbour : part;
      }
    }
  }
  std::vector<uint32_t> hosts(offers.size());
  for (uint32_t part = 0; part < hosts.size(); ++part)
  {
    hosts[part] = offers[offers[part]] == offers[part] ? offers[part] : part;
  }
  return hosts;
}

/** Merges each part to its host, which must be its own host. */
template <typename TRule, typename TBoundary>
Grouping
MergeHosts(TRule &                       rule,
           std::vector<TBoundary> &      boundaries,
           const std::vector<uint32_t> & hosts,
           const Executor &              executor)
{
  for (const TBoundary & boundary : boundaries)
  {
    if (hosts[boundary.a] == hosts[boundary.b])
    {
      rule.Dissolve(hosts[boundary.a], boundary);
    }
  }
  std::vector<uint32_t> kept;
  Grouping              round{ std::vector<uint32_t>(hosts.size()), 0 };
  for (uint32_t part = 0; part < hosts.size(); ++part)
  {
    if (hosts[part] == part)
    {
      round.groupOf[part] = round.count++;
      kept.push_back(part);
    }
    else
    {
      rule.Merge(hosts[part], part);
    }
  }
  std::transform(hosts.begin(), hosts.end(), round.groupOf.begin(), [&](uint32_t host) { return round.groupOf[host]; });
  SideBySide(
    executor,
    boundaries.size(),
    [&] { MergeEdgesInPlace(boundaries, round.groupOf); },
    [&] {
      rule.Keep(kept);
      for (uint32_t part = 0; part < round.count; ++part)
      {
        rule.Refresh(part);
      }
    });
  return round;
}

/** The size that merged parts may have, from round to round. */
struct Pace
{
  double factor{ 2 };
  double last{ INFINITY };
};

/** Dissolves most boundaries that are weaker than `limit`, many in each round and on all threads, and leaves the rule
 * and the boundaries to MergeWeakestFirst(). The rule also needs Keep(parts), and Delay(boundary), which orders a
 * part's choices.
 *
 * Parts grow at one pace. If one ran ahead, it would creep through necks superpixel by superpixel, and no neck would be
 * judged. */
template <typename TRule, typename TBoundary>
Grouping
MergeInRounds(TRule &                       rule,
              std::vector<TBoundary> &      boundaries,
              double                        limit,
              const Executor &              executor,
              const std::function<void()> & poll,
              const Pace &                  pace = {})
{
  constexpr double LeastProgress = 0.1;
  Grouping         groups = Grouping::Apart(rule.NumberOfParts());
  double           total = 0.0;
  for (uint32_t part = 0; part < groups.count; ++part)
  {
    total += rule.Size(part);
  }
  double largest = 128;
  for (bool isWorthIt = true; isWorthIt && largest <= pace.last; largest *= pace.factor)
  {
    poll();
    const std::vector<uint32_t> hosts = ChooseHosts(rule, boundaries, limit, largest, executor);
    const Grouping              round = MergeHosts(rule, boundaries, hosts, executor);
    groups.Regroup(round);
    isWorthIt = largest < total || round.count < (1 - LeastProgress) * static_cast<double>(hosts.size());
  }
  return groups;
}
} // namespace itk::icseg

#endif
