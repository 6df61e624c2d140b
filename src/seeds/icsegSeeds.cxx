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
#include "seeds/icsegSeeds.h"

#include "objects/icsegObjects.h"
#include "seeds/icsegSeeding.h"

namespace itk::icseg
{
namespace
{
/** A tie weakens by (1 + StepDamping z^2)^2, where z is the step between its cells in sigmas. */
constexpr double StepDamping = 0.3;

/** And by these where it crosses from one superpixel, or one object, to another. */
constexpr double AcrossSuperpixels = 0.3;
constexpr double AcrossObjects = 0.1;

/** Above the usual one, since a false boundary within a thing would hold its seed back. */
constexpr double ObjectWeight = 1.5;

/** Keeps the network solvable, however sharp an edge. */
constexpr double WeakestShare = 1e-7;

/** A cell's tie to the seed of its object, as a share of that to a neighbour. */
constexpr double Leaning = 0.01;

/** All that growing from seeds needs of an image, whatever the seeds: small cells, and how easily a walk crosses. */
struct Cells
{
  std::shared_ptr<const PieceMap>            pieces;
  size_t                                     count{};
  std::vector<LaplacianSolver::WeightedEdge> ties;
  std::vector<uint32_t>                      partOf;   ///< In the hierarchy of objects.
  std::vector<float>                         leanings; ///< How strongly each is drawn to the seed of its object.
  Hierarchy                                  hierarchy;
};

/** For each part, the seed of its object, or 0. Objects grow as usual, but never so as to hold two seeds. */
std::vector<uint32_t>
SeedsOfObjects(const Cells & cells, const std::vector<Mark> & marks)
{
  std::vector<uint32_t> seeds(cells.hierarchy.numberOfParts);
  for (const Mark & mark : marks)
  {
    uint32_t & seed = seeds[cells.partOf[mark.node]];
    seed = seed == 0 || seed == mark.seed ? mark.seed : Mark::Contested;
  }
  DisjointSets objects(seeds.size());
  for (const Hierarchy::MergeStep & merge : cells.hierarchy.merges)
  {
    const uint32_t a = objects.Find(merge.a);
    const uint32_t b = objects.Find(merge.b);
    if (merge.strength < ObjectRule::StrengthAt(ObjectWeight) &&
        (seeds[a] == seeds[b] || std::min(seeds[a], seeds[b]) == 0))
    {
      seeds[a] = seeds[b] = std::max(seeds[a], seeds[b]);
      objects.Merge(a, b);
    }
  }
  for (uint32_t part = 0; part < seeds.size(); ++part)
  {
    seeds[part] = seeds[objects.Find(part)];
  }
  std::replace(seeds.begin(), seeds.end(), Mark::Contested, 0U);
  return seeds;
}

/** A walk seldom finds a small seed, however well walled its object is. So each seed gets one more node, tied weakly to
 * all of its object. Returns the number of nodes. */
size_t
AddLeanings(const Cells & cells, std::vector<Mark> & marks, std::vector<LaplacianSolver::WeightedEdge> & ties)
{
  const std::vector<uint32_t> seeds = SeedsOfObjects(cells, marks);
  auto                        nodes = static_cast<uint32_t>(cells.count);
  KeyTable                    nodeOfSeed;
  for (uint32_t cell = 0; cell < cells.count; ++cell)
  {
    if (const uint32_t seed = seeds[cells.partOf[cell]]; seed != 0)
    {
      const uint32_t node = nodeOfSeed.InsertLazily(seed, [&] {
        marks.push_back({ nodes, seed, 1 });
        return nodes++;
      });
      ties.push_back({ cell, node, cells.leanings[cell] });
    }
  }
  return nodes;
}

Cells
FindCells(const Objects & objects, PassRunner & runner, const ImageModel & model)
{
  const Partition             cells = CutIntoCells(runner, objects.parts);
  const std::vector<Region> & regions = cells.graph.regions;
  const Grouping              objectOf = objects.GroupsAt(ObjectWeight);
  std::vector<double>         widths(regions.size());
  std::transform(regions.begin(),
                 regions.end(),
                 widths.begin(),
                 [power = 1.0 / std::max(runner.GetGrid().Dimension(), 1)](const Region & cell) {
                   return std::pow(static_cast<double>(cell.pixels), power);
                 });

  Cells result{ cells.pieces, regions.size(), {}, {}, {}, objects.hierarchy };
  for (size_t cell = 0; cell < regions.size(); ++cell)
  {
    result.partOf.push_back(static_cast<uint32_t>(regions[cell].origin));
    result.leanings.push_back(static_cast<float>(
      Leaning * model.meanFaceWeight * static_cast<double>(regions[cell].pixels) / (2 * widths[cell] * widths[cell])));
  }
  result.ties.reserve(cells.graph.edges.size());
  for (const Edge & edge : cells.graph.edges)
  {
    const Region & a = regions[edge.a];
    const Region & b = regions[edge.b];
    // Under any law, this is the squared step over the variance there.
    const double deviance = a.fit.level.Sum(
      [&](int channel) { return model.law.MergeDeviance(1.0, a.fit.level[channel], 1.0, b.fit.level[channel]); });
    const double damping = 1 + StepDamping * 4 * deviance * model.SigmasPerUnit() * model.SigmasPerUnit();
    const double crossing = a.origin == b.origin                                       ? 1.0
                            : objectOf.groupOf[a.origin] == objectOf.groupOf[b.origin] ? AcrossSuperpixels
                                                                                       : AcrossObjects;
    const double share = std::max(crossing / damping / damping, WeakestShare);
    result.ties.push_back(
      { edge.a, edge.b, static_cast<float>(share * edge.boundary / (widths[edge.a] + widths[edge.b])) });
  }
  return result;
}

Segmentation
GrowSeeds(const Cells & cells, PassRunner & runner, const RetainedState & state)
{
  Labelling         labelling{ cells.pieces, Grouping::Apart(cells.count).groupOf };
  std::vector<Mark> marks = FindMarks(runner, labelling);
  if (marks.empty())
  {
    throw Error("There are no seeds: every pixel of the seed image is 0, or lies outside the mask.");
  }

  const Progress &                           progress = runner.GetProgress();
  std::vector<LaplacianSolver::WeightedEdge> ties = cells.ties;
  const size_t                               nodes = AddLeanings(cells, marks, ties);
  labelling.regionOfPiece = WalkToSeeds(nodes, ties, marks, progress.GetExecutor(), [&] { progress.Poll(); });
  labelling.regionOfPiece.resize(cells.count);
  const Partition pieces = SpreadSeeds(runner, labelling);
  return MakeSegmentation({ pieces.Grouped(pieces.graph.Origins(), state.model.law), Result::Numbering::ByOrigin },
                          state,
                          runner.NumberOfPasses());
}

} // namespace

void
SeedsMethod::CheckEmptyResult(const Parameters &) const
{
  throw Error("There are no seeds on a finite pixel inside the mask.");
}

Segmentation
SeedsMethod::Run(const Problem & problem, Survey survey) const
{
  PassRunner &  runner = problem.runner;
  RetainedState state = FitModel(problem, std::move(survey), Purpose::Features);
  const Cells & cells = state.Retain(
    FindCells(MergeSuperpixels(FindSuperpixels(problem, state), runner, state.model.law, WideBoundaries::Kept),
              runner,
              state.model));
  return GrowSeeds(cells, runner, state);
}

Segmentation
SeedsMethod::Revise(const Problem & problem, const Segmentation & earlier) const
{
  const auto &  state = SegmentationAccess::StateOf(earlier);
  const Cells * cells = state ? state->Own<Cells>() : nullptr;
  if (cells == nullptr || cells->pieces->lattice.GetGrid().size != problem.runner.GetGrid().size ||
      cells->pieces->remote.handle)
  {
    throw Error("Other seeds can be grown only from a result of seeds on the same image, in this process.");
  }
  problem.runner.SetModel(state->model);
  return GrowSeeds(*cells, problem.runner, *state);
}
} // namespace itk::icseg
