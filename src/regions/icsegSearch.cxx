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
#include "regions/icsegSearch.h"

#include "graph/icsegFusion.h"
#include "regions/icsegCompetition.h"

#include <string>
#include <utility>

namespace itk::icseg
{
namespace
{
/** Within a tile, a faint edge is too short to pay for itself, so fusion there gives boundaries little weight. */
constexpr double TileFusionShare = 0.2;

/** The faces on a seam between tiles count for more than those that the image drew. */
constexpr float SeamWeight = 35.0F;

/** Unrefined boundaries are ragged and look dearer than they are, so they are merged at this share of their price. */
constexpr double RoughBoundaryShare = 0.45;

/** BIC and AIC would fit noise with lace. They choose among regions found at this share of ln 3 for each face. */
constexpr double ProposalShare = 0.45;

/** A tile that fused on its own would cut a gradual change at other levels than its neighbours, and the seam between
 * them would become a boundary. So tiles stop early, unless the pieces that noise then leaves would fill the memory. */
double
ShareWithinTiles(const Grid & grid)
{
  constexpr double Early = 0.05;
  constexpr double BeyondNoise = 0.2;
  constexpr double LargeImage = 1 << 25;
  const double     largeness = static_cast<double>(grid.Whole().NumberOfPixels()) / LargeImage;
  return largeness > 1 ? std::min(BeyondNoise * std::cbrt(largeness), 1.0) : Early;
}

Prices
WithFaceShare(const Prices & prices, double share)
{
  return { prices.variance, prices.face * share, prices.region };
}

/** The lowest step with a number of regions in the range. Of equals, the coarsest. */
std::optional<size_t>
BestStep(const std::vector<PathStep> & steps, uint64_t fewest, uint64_t most)
{
  std::optional<size_t> best;
  for (size_t step = 0; step < steps.size(); ++step)
  {
    if (steps[step].regions >= fewest && steps[step].regions <= most &&
        (!best || steps[step].value <= steps[*best].value))
    {
      best = step;
    }
  }
  return best;
}
} // namespace

Search::Search(PassRunner &       runner,
               const ImageModel & model,
               const Criterion &  criterion,
               const Parameters & parameters,
               bool               hasLabels)
  : m_Runner(runner)
  , m_Executor(runner.GetExecutor())
  , m_Model(model)
  , m_Criterion(criterion)
  , m_Parameters(parameters)
  , m_HasLabels(hasLabels)
{}

Partition
Search::Segment()
{
  const uint64_t target = m_Parameters.targetNumberOfRegions;
  if (static_cast<double>(target) > m_Criterion.pixels)
  {
    throw Error("Cannot make " + std::to_string(target) + " regions from " +
                std::to_string(static_cast<uint64_t>(m_Criterion.pixels)) + " pixels.");
  }
  Partition candidates = Start();
  if (m_Parameters.refineBoundaries)
  {
    candidates = Improve(std::move(candidates), Proposer());
  }
  if (candidates.NumberOfRegions() < target && (m_Parameters.refineBoundaries || !HasGivenStart()))
  {
    candidates = Subdivide(std::move(candidates));
  }
  Partition chosen = Choose(candidates);

  // Merges forced by a count leave boundaries that suited other levels.
  const uint64_t bound = target > 0 ? target : m_Parameters.maximumNumberOfRegions;
  if (!m_Parameters.refineBoundaries || bound == 0 || candidates.NumberOfRegions() <= bound)
  {
    return chosen;
  }
  constexpr StoppingRule AfterForcedMerges{ 2 };
  return Iterate(
    std::move(chosen), m_Criterion, AfterForcedMerges, [&](const Partition & current) -> std::optional<Partition> {
      Partition moved =
        Refine(m_Runner, current, Proposer().PricesAt(current.Deviance()), false).Connected(m_Model.law, m_Executor);
      const MergePath path = PathFrom(moved, m_Criterion, QuickNeighbours);
      const auto      step = BestStep(path.steps, target, bound);
      return step ? std::optional(Grouped(std::move(moved), path.After(*step))) : std::nullopt;
    });
}

Partition
Search::RoughRegions()
{
  // Nothing is merged before the first sweep, since a wrong merge could not be undone.
  // Boundaries that lie on slopes are about to be drawn again, so no sweep is needed where most do.
  Partition start = Start();
  double    faces = 0.0;
  for (const Edge & edge : start.graph.edges)
  {
    faces += static_cast<double>(edge.faces) * m_Model.meanFaceWeight;
  }
  constexpr double MostlyOnSlopes = 0.4;
  if (start.graph.Sum().boundary < MostlyOnSlopes * faces)
  {
    return start;
  }
  return Sweep(std::move(start), Proposer(), MaximumSweeps);
}

Partition
Search::Start()
{
  if (m_HasLabels)
  {
    return GivenRegions();
  }
  if (m_Parameters.numberOfInitialBlocks > 0)
  {
    return LayBlocks(m_Runner, m_Parameters.numberOfInitialBlocks).Connected(m_Model.law, m_Executor);
  }
  if (m_Model.weighsSlopes)
  {
    return FuseAcrossSeams();
  }
  return m_Model.sigma > 0 ? Fused(FusePixels(), FusionPrices()) : FusePixels();
}

Partition
Search::FuseAcrossSeams()
{
  Partition             pieces = icseg::FusePixels(m_Runner, FusionPrices(), ShareWithinTiles(m_Runner.GetGrid()));
  std::vector<uint32_t> tileOf(pieces.NumberOfRegions());
  const std::vector<uint32_t> & firsts = pieces.pieces->firstPiece;
  for (uint32_t tile = 0; tile < firsts.size(); ++tile)
  {
    std::fill(
      tileOf.begin() + firsts[tile], tile + 1 < firsts.size() ? tileOf.begin() + firsts[tile + 1] : tileOf.end(), tile);
  }
  FusionGraph graph(pieces.graph, m_Executor);
  for (FusionGraph::Link & link : graph.links)
  {
    link.boundary *= tileOf[link.a] == tileOf[link.b] ? 1.0F : SeamWeight;
  }
  const Grouping groups = Fuse(std::move(graph), m_Model.law, FusionPrices(), m_Executor);
  return Grouped(std::move(pieces), groups);
}

Prices
Search::FusionPrices() const
{
  Criterion criterion = Proposer();
  criterion.sigma = m_Model.sigma;
  return WithFaceShare(criterion.PricesAt(0.0), TileFusionShare);
}

Partition
Search::FusePixels()
{
  return m_Model.sigma > 0 ? icseg::FusePixels(m_Runner, FusionPrices())
                           : FindFlatAreas(m_Runner).Connected(m_Model.law, m_Executor);
}

Partition
Search::MergeLabels()
{
  return Choose(GivenRegions());
}

Partition
Search::RefineLabels()
{
  const Criterion goal = Proposer();
  return Iterate(GivenRegions(), goal, {}, [&](const Partition & current) {
    const Prices prices = goal.PricesAt(current.Deviance());
    Partition    moved = Refine(m_Runner, current, prices, false).Connected(m_Model.law, m_Executor);

    // Each region lives on in its largest part. Crumbs may merge a neighbour.
    const std::vector<Region> & parts = moved.graph.regions;
    std::vector<size_t>         largest(current.NumberOfRegions(), SIZE_MAX);
    for (size_t part = 0; part < parts.size(); ++part)
    {
      size_t & best = largest[parts[part].origin];
      best = best == SIZE_MAX || parts[part].pixels > parts[best].pixels ? part : best;
    }
    std::vector<bool> anchored(parts.size());
    for (size_t part = 0; part < parts.size(); ++part)
    {
      anchored[part] = largest[parts[part].origin] == part;
    }
    const Grouping groups = Fuse(FusionGraph(moved.graph, m_Executor), m_Model.law, prices, m_Executor, anchored);
    return Grouped(std::move(moved), groups);
  });
}

Partition
Search::Improve(Partition partition, const Criterion & goal)
{
  if (const double deviance = partition.Deviance(); deviance > 0)
  {
    partition = Fused(std::move(partition), WithFaceShare(goal.PricesAt(deviance), RoughBoundaryShare));
  }
  return Sweep(std::move(partition), goal, MaximumSweeps);
}

Partition
Search::Sweep(Partition partition, const Criterion & goal, int sweeps)
{
  // A sweep gains about a third of what the one before it did.
  const StoppingRule rule{ sweeps, 1, 0.001, 0.15 };

  // On slopes, later splits would only add steps.
  bool splits = true;
  return Iterate(std::move(partition), goal, rule, [&](const Partition & current) {
    const Prices prices = goal.PricesAt(current.Deviance());
    Partition    next =
      Fused(Regrouped(Refine(m_Runner, current, prices, std::exchange(splits, !m_Model.weighsSlopes)), prices), prices);
    const MergePath path = PathFrom(next, goal, QuickNeighbours, Tail::Omitted);
    return Grouped(std::move(next), path.After(*BestStep(path.steps, 0, UINT64_MAX)));
  });
}

Partition
Search::Subdivide(Partition partition)
{
  const uint64_t target = m_Parameters.targetNumberOfRegions;
  if (m_Parameters.refineBoundaries && m_Model.sigma > 0)
  {
    // First look for the faint regions that the criterion passed over.
    Partition finer = Improve(FusePixels(), Proposer().Scaled(ProposalShare));
    if (finer.NumberOfRegions() > partition.NumberOfRegions())
    {
      partition = std::move(finer);
    }
  }
  return CutIntoAtLeast(std::move(partition), target);
}

Partition
Search::CutIntoAtLeast(Partition partition, uint64_t count)
{
  // The grid must give enough even if all its blocks are full.
  if (partition.NumberOfRegions() < count)
  {
    const Grid & grid = m_Runner.GetGrid();
    const double largestBlock = std::max(m_Criterion.pixels / static_cast<double>(count), 1.0);
    const auto   blockPixels = [&grid](int64_t blocks) {
      double pixels = 1.0;
      for (const int64_t size : grid.size)
      {
        pixels *= std::ceil(static_cast<double>(size) / static_cast<double>(blocks));
      }
      return pixels;
    };
    int64_t blocks = 2;
    while (blockPixels(blocks) > largestBlock)
    {
      blocks *= 2;
    }
    partition = LayBlocks(m_Runner, blocks, &partition).Connected(m_Model.law, m_Executor);
  }
  return partition;
}

Partition
Search::Choose(const Partition & candidates)
{
  const uint64_t target = m_Parameters.targetNumberOfRegions;
  const uint64_t bound = target > 0 ? target : m_Parameters.maximumNumberOfRegions;
  if (candidates.NumberOfRegions() < target)
  {
    throw Error("Cannot reach " + std::to_string(target) +
                " regions by merging, because the initial partition has only " +
                std::to_string(candidates.NumberOfRegions()) + '.');
  }
  const MergePath path = PathFrom(candidates, m_Criterion, ExactNeighbours, bound > 0 ? Tail::Careful : Tail::Quick);
  const auto      step = BestStep(path.steps, target, bound > 0 ? bound : UINT64_MAX);
  if (!step)
  {
    throw Error("Cannot get down to " + std::to_string(bound) +
                " regions, because regions are connected and the mask has " +
                std::to_string(path.steps.back().regions) + " islands.");
  }
  m_Path = path.steps;
  return candidates.Grouped(path.After(*step), m_Model.law, m_Executor);
}

Partition
Search::Grouped(Partition && partition, const Grouping & groups) const
{
  return std::move(partition).Grouped(groups, m_Model.law, m_Executor);
}

Partition
Search::Fused(Partition partition, const Prices & prices) const
{
  const Grouping groups = Fuse(FusionGraph(partition.graph, m_Executor), m_Model.law, prices, m_Executor);
  return Grouped(std::move(partition), groups);
}

Partition
Search::Regrouped(Partition pieces, const Prices & prices) const
{
  const std::vector<Region> & regions = pieces.graph.regions;
  FusionGraph                 graph(pieces.graph, m_Executor);
  const auto                  partsRegions = [&](const FusionGraph::Link & link) {
    return regions[link.a].origin != regions[link.b].origin;
  };
  graph.links.erase(std::remove_if(graph.links.begin(), graph.links.end(), partsRegions), graph.links.end());
  const Grouping groups = Fuse(std::move(graph), m_Model.law, prices, m_Executor);
  return Grouped(std::move(pieces), groups);
}

MergePath
Search::PathFrom(const Partition & partition, const Criterion & criterion, size_t exactNeighbours, Tail tail) const
{
  return MergeGreedily(
    partition.graph,
    m_Model.law,
    criterion,
    exactNeighbours,
    [this] { m_Runner.GetProgress().Poll(); },
    tail,
    m_Executor);
}

Criterion
Search::Proposer() const
{
  if (m_Criterion.kind == CriterionEnum::MDL)
  {
    return m_Criterion;
  }
  return m_Criterion.WithKind(CriterionEnum::MDL).Scaled(ProposalShare / m_Model.meanFaceWeight);
}
} // namespace itk::icseg
