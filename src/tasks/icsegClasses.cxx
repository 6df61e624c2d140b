#include "tasks/icsegClasses.h"

#include "graph/icsegHierarchy.h"
#include "graph/icsegMerge.h"
#include "tasks/icsegDescent.h"

#include <string>

namespace itk::icseg
{
namespace
{
/** Merges the classes of adjacent levels, those that add the least deviance first (Ward's method). */
MergePath
MergeLevels(const RegionGraph & graph, const NoiseLaw & law)
{
  // Neighbours along any one channel may merge. In a single channel, no other pair could be the best.
  RegionGraph    chain{ graph.regions, {} };
  const Grouping apart = DisjointSets(graph.regions.size()).Groups();
  graph.regions.front().fit.level.ForEach([&](int channel) {
    std::vector<uint32_t> byLevel = apart.groupOf;
    std::stable_sort(byLevel.begin(), byLevel.end(), [&](uint32_t a, uint32_t b) {
      return graph.regions[a].fit.level[channel] < graph.regions[b].fit.level[channel];
    });
    for (size_t index = 1; index < byLevel.size(); ++index)
    {
      chain.edges.push_back({ byLevel[index - 1], byLevel[index], 0, 0.0 });
    }
  });
  std::vector<Edge> scratch;
  ContractEdges(chain.edges, apart, scratch);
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

/** The criterion slices a tissue whose level drifts. As for objects, the slices join unless an edge parts them. */
size_t
CountTissues(const Partition & slices, Sweeper & sweeper)
{
  const auto [pieces, shapes] = sweeper.CutIntoAtoms(slices);
  constexpr int WithoutShape = 1; // Classes are scattered, so two that touch little are not more distinct.
  const auto    poll = [&sweeper] { sweeper.GetProgress().Poll(); };
  return JoinIntoObjects(shapes.Contracted(pieces.graph.Origins()), WithoutShape, poll).At(1.0).count;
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
FindClasses(unsigned int       count,
            Search &           search,
            Sweeper &          sweeper,
            const ImageModel & model,
            const Criterion &  criterion)
{
  const NoiseLaw & law = model.law;
  const Criterion  proposer = search.Proposer();
  ImageModel       plain = model;
  plain.weighsSlopes = false;
  sweeper.SetModel(plain);
  Partition regions = search.FusePixels();
  if (model.sigma > 0)
  {
    regions = search.CutIntoAtLeast(std::move(regions), count);
  }
  const uint32_t available =
    model.sigma > 0 ? static_cast<uint32_t>(regions.NumberOfRegions()) : regions.graph.Origins().count;
  if (available < count)
  {
    throw Error("Cannot make " + std::to_string(count) + " classes from " + std::to_string(available) +
                " different values.");
  }
  const MergePath path = MergeLevels(regions.graph, law);
  const auto      intoAtMost = [&path, found = regions.NumberOfRegions()](size_t most) {
    return path.After(found - std::min(found, most));
  };
  Grouping first = intoAtMost(count > 0 ? count : MaximumNumberOfClasses);
  if (count == 0 && model.sigma > 0)
  {
    first = intoAtMost(CountTissues(ChooseCount(regions, first, law, criterion).partition, sweeper));
  }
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
