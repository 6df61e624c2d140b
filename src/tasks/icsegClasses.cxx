#include "tasks/icsegClasses.h"

#include "graph/icsegMerge.h"
#include "tasks/icsegDescent.h"

namespace itk::icseg
{
namespace
{
/** Merges the classes of adjacent levels, those that add the least deviance first (Ward's method). */
MergePath
MergeLevels(const RegionGraph & graph, const NoiseLaw & law)
{
  std::vector<uint32_t> byLevel(graph.regions.size());
  std::iota(byLevel.begin(), byLevel.end(), 0U);
  std::stable_sort(byLevel.begin(), byLevel.end(), [&](uint32_t a, uint32_t b) {
    return graph.regions[a].fit.level < graph.regions[b].fit.level;
  });
  RegionGraph chain{ graph.regions, {} };
  for (size_t index = 1; index < byLevel.size(); ++index)
  {
    chain.edges.push_back({ byLevel[index - 1], byLevel[index], 0, 0.0 });
  }
  const Criterion devianceAlone{ CriterionEnum::AIC, 1.0, 0.0, 1.0 };
  return MergeGreedily(chain, law, devianceAlone, ExactNeighbours, [] {});
}

Classes
Grouped(const Partition & regions, const Grouping & classes, const NoiseLaw & law)
{
  DisjointSets connected(regions.NumberOfRegions());
  for (const Edge & edge : regions.graph.edges)
  {
    if (classes.groupOf[edge.a] == classes.groupOf[edge.b])
    {
      connected.Unite(edge.a, edge.b);
    }
  }
  return { regions.Grouped(classes, law), connected.Groups().count };
}

/** The number of classes, on the path of merged levels, at which the criterion is lowest. */
Classes
ChooseCount(const Partition & regions, const Grouping & finest, const NoiseLaw & law, const Criterion & criterion)
{
  const MergePath        path = MergeLevels(regions.graph.Contracted(finest, law), law);
  std::optional<Classes> best;
  for (size_t step = 0; step < path.steps.size(); ++step)
  {
    Grouping classes = finest;
    classes.Regroup(path.After(step));
    Classes candidate = Grouped(regions, classes, law);
    if (!best || candidate.Evaluate(criterion).Sum() <= best->Evaluate(criterion).Sum())
    {
      best = std::move(candidate);
    }
  }
  return std::move(*best);
}
} // namespace

Terms
Classes::Evaluate(const Criterion & criterion) const
{
  const Totals totals = partition.graph.Sum();
  Terms        terms = criterion.Evaluate(totals);
  terms.regions += criterion.penaltyWeight * static_cast<double>(connectedPieces) * std::log(totals.regions);
  return terms;
}

Classes
FindClasses(const Partition & regions,
            unsigned int      count,
            Sweeper &         sweeper,
            const NoiseLaw &  law,
            const Criterion & criterion,
            const Criterion & proposer)
{
  const size_t   found = regions.NumberOfRegions();
  const Grouping first =
    MergeLevels(regions.graph, law).After(found - std::min<size_t>(found, count > 0 ? count : MaximumNumberOfClasses));
  const auto classify = [&](const Partition & parts, const Grouping & classes) {
    return count > 0 ? Grouped(parts, classes, law) : ChooseCount(parts, classes, law, criterion);
  };

  // Levels and pixels settle on each other slowly, and these sweeps are cheap.
  constexpr Patience ForClasses{ MaximumSweeps, MaximumSweeps };
  return Descend(
    classify(regions, first), proposer, ForClasses, [&](const Classes & current) -> std::optional<Classes> {
      const Partition moved =
        sweeper.Reclassify(current.partition, proposer.PricesAt(current.Deviance())).Connected(law);
      const Grouping origins = moved.graph.Origins();
      return origins.count < count ? std::nullopt : std::optional(classify(moved, origins));
    });
}
} // namespace itk::icseg
