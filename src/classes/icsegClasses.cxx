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
#include "classes/icsegClasses.h"

#include "classes/icsegCounting.h"
#include "classes/icsegLevels.h"
#include "classes/icsegReclassifying.h"
#include "estimation/icsegLocalModel.h"
#include "regions/icsegIteration.h"
#include "regions/icsegSearch.h"

#include <string>
#include <tuple>

namespace itk::icseg
{
namespace
{
struct Classes
{
  Partition               partition; ///< Its regions are the classes.
  uint64_t                connectedPieces{};
  std::vector<PerChannel> pureLevels{}; ///< For each class, if mixed pixels have drawn its own level away.

  double
  Deviance() const
  {
    return partition.Deviance();
  }

  Terms
  Evaluate(const Criterion & criterion) const
  {
    return criterion.EvaluateClasses(partition.graph.Sum(), connectedPieces);
  }
};

Classes
Grouped(const Partition & regions, const Grouping & classes, const NoiseLaw & law, const Executor & executor)
{
  DisjointSets connected(regions.NumberOfRegions());
  for (const Edge & edge : regions.graph.edges)
  {
    if (classes.groupOf[edge.a] == classes.groupOf[edge.b])
    {
      connected.Merge(edge.a, edge.b);
    }
  }
  return { regions.Grouped(classes, law, executor), connected.Groups().count };
}

/** Mixing draws a class's mean towards its neighbours. Where the pure pixels lie nearer to those instead, they are only
 * the plain end of a tissue with a wide spread, such as bone, and the class keeps the level that it had. */
void
KeepLevelsOfVariedClasses(RegionGraph & pure, const RegionGraph & before)
{
  std::vector<double> retreats(pure.regions.size());
  for (const Edge & edge : pure.edges)
  {
    for (const auto & [own, other] : { std::pair(edge.a, edge.b), std::pair(edge.b, edge.a) })
    {
      const PerChannel & level = before.regions[pure.regions[own].origin].fit.level;
      const PerChannel & neighbour = before.regions[pure.regions[other].origin].fit.level;
      const PerChannel & purer = pure.regions[own].fit.level;
      retreats[own] += static_cast<double>(edge.faces) * level.Sum([&](int channel) {
        return (purer[channel] - level[channel]) * (level[channel] - neighbour[channel]);
      });
    }
  }
  for (size_t index = 0; index < retreats.size(); ++index)
  {
    Region & kind = pure.regions[index];
    kind.fit.level = retreats[index] < 0 ? before.regions[kind.origin].fit.level : kind.fit.level;
  }
}

/** Mixed pixels draw a thin class's mean towards its neighbours, and the boundary with it. This cuts the classes at the
 * levels of their pure pixels instead. It gives nothing if those are the means anyway, or if a class would vanish. */
std::optional<Classes>
AtPureLevels(const Partition & rough, PassRunner & runner, const ImageModel & model, const Prices & prices)
{
  const Executor & executor = runner.GetExecutor();
  const auto       sweep = [&](const Partition & classes, bool purify) {
    const Partition moved = Reclassify(runner, classes, prices, purify).Connected(model.law, executor);
    Classes         next = Grouped(moved, moved.graph.Origins(), model.law, executor);
    if (purify)
    {
      KeepLevelsOfVariedClasses(next.partition.graph, classes.graph);
    }
    return next;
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
  const Partition purest = sweep(pure.partition, true).partition;
  pure = sweep(purest, false);
  for (const Region & kind : pure.partition.graph.regions)
  {
    pure.pureLevels.push_back(purest.graph.regions[kind.origin].fit.level);
  }
  return pure.partition.NumberOfRegions() == rough.NumberOfRegions() ? std::optional(std::move(pure)) : std::nullopt;
}

/** Each region as one point at its level, which weighs what its pixels count.
 *
 * Among flat regions, one with about as many brighter neighbours as darker ones may be a shell of partial volume. That
 * keeps the weight of its slopes. */
RegionGraph
LevelsOf(const RegionGraph & graph, bool areFlat)
{
  std::vector<std::array<double, 2>> facesBySign(graph.regions.size());
  for (const Edge & edge : graph.edges)
  {
    const bool rises = graph.regions[edge.a].fit.level[0] < graph.regions[edge.b].fit.level[0];
    facesBySign[edge.a][rises] += static_cast<double>(edge.faces);
    facesBySign[edge.b][!rises] += static_cast<double>(edge.faces);
  }

  RegionGraph levels{ graph.regions, {} };
  for (size_t index = 0; index < levels.regions.size(); ++index)
  {
    Region & region = levels.regions[index];
    const auto [fewer, more] = std::minmax(facesBySign[index][0], facesBySign[index][1]);
    region.fit.weight = areFlat && 3 * fewer > more ? region.fit.weight : static_cast<double>(region.pixels);
    region.deviance = 0.0;
  }
  return levels;
}

/** Groups the regions into `count` classes, or as many as there are tissues if that is 0, and lets pixels move. */
Classes
FindClasses(unsigned int       count,
            Search &           search,
            PassRunner &       runner,
            const ImageModel & model,
            const Criterion &  criterion)
{
  const NoiseLaw & law = model.law;
  const Executor & executor = runner.GetExecutor();
  const Criterion  proposer = search.Proposer();

  // The scan model's regions leave out partial volume, which would take classes. But in dense anatomy most pixels of a
  // thin tissue lie on slopes, so there all count in full, and small regions give truer levels once the count is known.
  Partition  regions = model.hasFlatRegions || (model.weighsSlopes && count == 0) ? search.Segment() : Partition();
  ImageModel forPixels = model;
  forPixels.weighsSlopes = model.hasFlatRegions;
  runner.SetModel(forPixels);
  if (regions.NumberOfRegions() < std::max(count, 1U))
  {
    regions = search.FusePixels();
  }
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

  const RegionGraph levels = LevelsOf(regions.graph, model.hasFlatRegions);
  Grouping          first = SliceLevels(levels, law);
  const auto        classify = [&](const Partition & parts, const Grouping & classes) {
    return Grouped(parts, count > 0 ? classes : ChooseCount(parts.graph, classes, law, criterion), law, executor);
  };
  if (count > 0 || model.sigma > 0)
  {
    const RegionGraph slices = levels.Pooled(first, law);
    size_t            most = count;
    if (count == 0)
    {
      // Tissues differ if an edge parts them, or if their levels lie apart.
      const double leastSpread = model.sigma * (model.hasFlatRegions ? std::sqrt(model.correlationFactor) / 4 : 1);
      most = std::max(CountTissues(classify(regions, first).partition, runner), CountSpreads(slices, law, leastSpread));
    }
    first.Regroup(SortSlices(slices, most, law));
  }

  const auto settle = [&](Classes classes, int sweeps) {
    // Levels and pixels settle on each other slowly, so each sweep that gains anything is followed by another.
    return Iterate(
      std::move(classes), proposer, { sweeps, sweeps }, [&](const Classes & current) -> std::optional<Classes> {
        const Partition moved =
          Reclassify(runner, current.partition, proposer.PricesAt(current.Deviance()), false).Connected(law, executor);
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
  std::optional<Classes> pure = AtPureLevels(rough.partition, runner, model, proposer.PricesAt(rough.Deviance()));
  return pure ? std::move(*pure) : settle(std::move(rough), MaximumSweeps - BeforePurifying - 1);
}

} // namespace

std::optional<Survey>
ClassesMethod::TakeSurvey(const Problem & problem) const
{
  SurveyQuestions questions = QuestionsFor(problem);
  questions.samplePoints = questions.samplePoints || SeeksShading(problem.parameters);
  return SurveyImage(problem.runner, questions);
}

Segmentation
ClassesMethod::Run(const Problem & problem, Survey survey) const
{
  RetainedState state = FitModel(problem, std::move(survey), Purpose::Classes);
  Search        search(problem.runner, state.model, state.criterion, problem.parameters, false);
  Classes       classes =
    FindClasses(problem.parameters.numberOfClasses, search, problem.runner, state.model, state.criterion);
  for (size_t index = classes.pureLevels.size(); index < classes.partition.NumberOfRegions(); ++index)
  {
    classes.pureLevels.push_back(classes.partition.graph.regions[index].fit.level);
  }
  return MakeSegmentation(
    { std::move(classes.partition), Result::Numbering::ByMean, false, classes.connectedPieces, classes.pureLevels },
    std::move(state),
    problem.runner.NumberOfPasses());
}
} // namespace itk::icseg
