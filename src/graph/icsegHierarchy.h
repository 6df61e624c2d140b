#ifndef icsegHierarchy_h
#define icsegHierarchy_h

#include "graph/icsegShrinkingGraph.h"
#include "support/icsegDisjointSets.h"

#include <functional>

namespace itk::icseg
{
/** The order in which parts join into objects, the weakest boundary first. */
struct Hierarchy
{
  struct Join
  {
    uint32_t a;
    uint32_t b;
    double   strength; ///< The greatest met so far, which makes the objects at different weights nest.
  };

  /** The objects whose boundaries all have at least this strength. */
  Grouping
  At(double weight) const
  {
    DisjointSets objects(numberOfParts);
    for (auto join = joins.begin(); join != joins.end() && join->strength < weight; ++join)
    {
      objects.Unite(join->a, join->b);
    }
    return objects.Groups();
  }

  size_t            numberOfParts{};
  std::vector<Join> joins;
};

/** Joins the two parts with the weakest boundary, until none is left. `poll` is called now and then, and may throw.
 *
 * The rule holds the parts, and has NumberOfParts(), Size(part), Strength(boundary) and Join(survivor, absorbed,
 * boundary). A boundary is a link of a ShrinkingGraph. */
template <typename TRule, typename TBoundary>
Hierarchy
JoinWeakestFirst(TRule && rule, std::vector<TBoundary> boundaries, const std::function<void()> & poll)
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
  for (double highest = 0.0; graph.NumberAlive() > 0;)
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

    const auto join = graph.JoinEnds(weakest.link);
    highest = std::max(highest, strength);
    hierarchy.joins.push_back({ join.survivor, join.absorbed, highest });
    rule.Join(join.survivor, join.absorbed, graph[weakest.link]);

    // A crumb hardly changes a large object, and pricing all its boundaries for each would take quadratic time.
    constexpr double NotableGrowth = 1.02;
    const bool       pricesAll = rule.Size(join.survivor) >= NotableGrowth * sizeAtPricing[join.survivor];
    sizeAtPricing[join.survivor] = pricesAll ? rule.Size(join.survivor) : sizeAtPricing[join.survivor];
    for (const uint32_t link : pricesAll ? graph.LinksOf(join.survivor) : join.changed)
    {
      enqueue(link, strengthOf(link));
    }

    if (constexpr size_t JoinsPerPoll = 4096; hierarchy.joins.size() % JoinsPerPoll == 0)
    {
      poll();
    }
  }
  return hierarchy;
}
} // namespace itk::icseg

#endif
