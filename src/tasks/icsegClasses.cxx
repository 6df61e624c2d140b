#include "tasks/icsegClasses.h"

#include "graph/icsegHierarchy.h"
#include "graph/icsegMerge.h"
#include "tasks/icsegDescent.h"

#include <string>
#include <tuple>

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

/** Sorts the slices into at most `count` classes by Ward's method, and then moves each to the class of the nearest
 * level until none moves (Lloyd's). Sweeps would take the levels the same way, but each reads the image. */
Grouping
SortSlices(const RegionGraph & slices, size_t count, const NoiseLaw & law)
{
  constexpr int MostRounds = 100;
  const size_t  size = slices.regions.size();
  Grouping      classes = MergeLevels(slices, law).After(size - std::min(size, count));
  for (int round = 0; round < MostRounds; ++round)
  {
    const std::vector<Region> levels = RegionGraph{ slices.regions, {} }.Contracted(classes, law).regions;
    RegionGraph               moved{ slices.regions, {} };
    for (Region & slice : moved.regions)
    {
      const auto misfit = [&](const Region & kind) {
        return slice.fit.level.Sum(
          [&](int channel) { return law.Deviance(slice.fit.level[channel], kind.fit.level[channel]); });
      };
      slice.origin = std::min_element(levels.begin(),
                                      levels.end(),
                                      [&](const Region & a, const Region & b) { return misfit(a) < misfit(b); }) -
                     levels.begin();
    }
    Grouping next = moved.Origins();
    if (next.count < classes.count || next.groupOf == classes.groupOf)
    {
      break;
    }
    classes = std::move(next);
  }
  return classes;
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

/** For each step of a path of merged classes, the number of connected pieces that the classes then have. */
std::vector<uint64_t>
PiecesAlong(const MergePath & path, const RegionGraph & graph, const Grouping & finest)
{
  const size_t        classes = finest.count;
  std::vector<size_t> stepOfPair(classes * classes);
  for (size_t step = path.steps.size(); step-- > 0;)
  {
    const Grouping merged = path.After(step);
    for (size_t pair = 0; pair < stepOfPair.size(); ++pair)
    {
      stepOfPair[pair] = merged.groupOf[pair / classes] == merged.groupOf[pair % classes] ? step : stepOfPair[pair];
    }
  }
  std::vector<std::vector<std::pair<uint32_t, uint32_t>>> dissolved(path.steps.size());
  for (const Edge & edge : graph.edges)
  {
    dissolved[stepOfPair[finest.groupOf[edge.a] * classes + finest.groupOf[edge.b]]].emplace_back(edge.a, edge.b);
  }

  DisjointSets          connected(graph.regions.size());
  std::vector<uint64_t> counts;
  uint64_t              count = graph.regions.size();
  for (const auto & edges : dissolved)
  {
    for (const auto & [a, b] : edges)
    {
      count -= connected.Find(a) != connected.Find(b);
      connected.Unite(a, b);
    }
    counts.push_back(count);
  }
  return counts;
}

Terms
TermsOf(const RegionGraph & classes, uint64_t connectedPieces, const Criterion & criterion)
{
  const Totals totals = classes.Sum();
  Terms        terms = criterion.Evaluate(totals);
  terms.regions += criterion.penaltyWeight * static_cast<double>(connectedPieces) * std::log(totals.regions);
  return terms;
}

/** The number of classes, on the path of merged levels, at which the criterion is lowest. */
Classes
ChooseCount(const Partition & regions, Grouping finest, const NoiseLaw & law, const Criterion & criterion)
{
  const RegionGraph           classes = regions.graph.Contracted(finest, law);
  const MergePath             path = MergeLevels(classes, law);
  const std::vector<uint64_t> pieces = PiecesAlong(path, regions.graph, finest);
  std::vector<double>         values;
  for (size_t step = 0; step < path.steps.size(); ++step)
  {
    values.push_back(TermsOf(classes.Contracted(path.After(step), law), pieces[step], criterion).Sum());
  }
  const size_t best = values.rend() - std::min_element(values.rbegin(), values.rend()) - 1;
  finest.Regroup(path.After(best));
  return { regions.Grouped(finest, law), pieces[best] };
}

/** Tissues that never touch have no edge to judge by. They are one if noise would blur their levels together. */
Grouping
JoinAlikeThatNeverTouch(const ShapeGraph & slices, Grouping tissues)
{
  constexpr double                                    AlikeWithinSigmas = 3;
  std::vector<std::tuple<double, uint32_t, uint32_t>> pairs;
  for (uint32_t b = 0; b < slices.interiors.size(); ++b)
  {
    for (uint32_t a = 0; a < b; ++a)
    {
      pairs.emplace_back(std::sqrt(slices.interiors[a].fit.level.SquaredDistance(slices.interiors[b].fit.level)), a, b);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  for (const auto & [distance, a, b] : pairs)
  {
    const std::pair<uint32_t, uint32_t> ends = std::minmax(tissues.groupOf[a], tissues.groupOf[b]);
    const auto                          joinsThem = [&](const Contact & contact) {
      return ends == std::pair<uint32_t, uint32_t>(std::minmax(tissues.groupOf[contact.a], tissues.groupOf[contact.b]));
    };
    if (distance < AlikeWithinSigmas && ends.first != ends.second &&
        std::none_of(slices.contacts.begin(), slices.contacts.end(), joinsThem))
    {
      DisjointSets joined(tissues.count);
      joined.Unite(ends.first, ends.second);
      tissues.Regroup(joined.Groups());
    }
  }
  return tissues;
}

/** The criterion slices a tissue whose level drifts. As for objects, the slices join unless an edge parts them. */
size_t
CountTissues(const Partition & slices, Sweeper & sweeper)
{
  const auto [pieces, shapes] = sweeper.CutIntoAtoms(slices);
  const ShapeGraph sliceShapes = shapes.Contracted(pieces.graph.Origins());
  return JoinAlikeThatNeverTouch(sliceShapes, JoinIntoTissues(sliceShapes).At(1.0)).count;
}

/** Mixed pixels draw a thin class's mean towards its neighbours, and the boundary with it. This cuts the classes at the
 * levels of their pure pixels instead. It gives nothing if those are the means anyway, or if a class would vanish. */
std::optional<Classes>
AtPureLevels(const Partition & rough, Sweeper & sweeper, const ImageModel & model, const Prices & prices)
{
  const auto sweep = [&](const Partition & classes, bool purify) {
    const Partition moved = sweeper.Reclassify(classes, prices, purify).Connected(model.law);
    return Grouped(moved, moved.graph.Origins(), model.law);
  };
  const auto hasMoved = [&](const Region & kind) {
    constexpr double LeastShiftInSigmas = 0.2;
    const Fit &      before = rough.graph.regions[kind.origin].fit;
    const double     shift = kind.fit.level.Sum(
      [&](int channel) { return model.law.Deviance(kind.fit.level[channel], before.level[channel]); });
    return std::sqrt(2 * shift) > LeastShiftInSigmas * model.sigma;
  };
  Classes pure = sweep(rough, true);
  if (std::none_of(pure.partition.graph.regions.begin(), pure.partition.graph.regions.end(), hasMoved))
  {
    return std::nullopt;
  }
  // The last sweep measures the classes as they are reported.
  pure = sweep(sweep(pure.partition, true).partition, false);
  return pure.partition.NumberOfRegions() == rough.NumberOfRegions() ? std::optional(std::move(pure)) : std::nullopt;
}
} // namespace

Terms
Classes::Evaluate(const Criterion & criterion) const
{
  return TermsOf(partition.graph, connectedPieces, criterion);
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
  const size_t found = regions.NumberOfRegions();
  Grouping     first = MergeLevels(regions.graph, law).After(found - std::min<size_t>(found, MaximumNumberOfClasses));
  if (count > 0 || model.sigma > 0)
  {
    const size_t most =
      count > 0 ? count : CountTissues(ChooseCount(regions, first, law, criterion).partition, sweeper);
    first.Regroup(SortSlices(regions.graph.Contracted(first, law), most, law));
  }
  const auto classify = [&](const Partition & parts, const Grouping & classes) {
    return count > 0 ? Grouped(parts, classes, law) : ChooseCount(parts, classes, law, criterion);
  };

  const auto settle = [&](Classes classes, int sweeps) {
    // Levels and pixels settle on each other slowly, so each sweep that gains anything is followed by another.
    return Descend(
      std::move(classes), proposer, { sweeps, sweeps }, [&](const Classes & current) -> std::optional<Classes> {
        const Partition moved =
          sweeper.Reclassify(current.partition, proposer.PricesAt(current.Deviance()), false).Connected(law);
        const Grouping origins = moved.graph.Origins();
        return origins.count < count ? std::nullopt : std::optional(classify(moved, origins));
      });
  };
  if (!model.weighsSlopes)
  {
    return settle(classify(regions, first), MaximumSweeps);
  }
  constexpr int          BeforePurifying = 2;
  Classes                rough = settle(classify(regions, first), BeforePurifying);
  std::optional<Classes> pure = AtPureLevels(rough.partition, sweeper, model, proposer.PricesAt(rough.Deviance()));
  return pure ? std::move(*pure) : settle(std::move(rough), MaximumSweeps - BeforePurifying - 1);
}
} // namespace itk::icseg
