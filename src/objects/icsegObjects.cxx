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
#include "objects/icsegObjects.h"

#include "objects/icsegBlockMerging.h"
#include "objects/icsegEnlargedObjects.h"
#include "objects/icsegWallsAndFlanks.h"
#include "regions/icsegSearch.h"
#include "superpixels/icsegSuperpixels.h"

namespace itk::icseg
{

namespace
{
bool
IsLarge(const Grid & grid)
{
  return grid.Whole().NumberOfPixels() > int64_t{ 1 } << 24;
}

/** The sums of all superpixels have to be held, so a large image gets fewer, by keeping closer to its edges. */
Watershed::Settings
SettingsFor(const Grid & grid)
{
  if (!IsLarge(grid))
  {
    // Noise has gentler slopes in a volume, since more pixels smooth it.
    constexpr float InVolumes = 0.95F;
    return { grid.Dimension() == NumberOfAxes ? InVolumes : Watershed::BeyondNoise, Watershed::LongestReach, true };
  }
  return { Watershed::BeyondNoise, grid.Whole().NumberOfPixels() <= int64_t{ 1 } << 26 ? 1 : 0, true };
}
} // namespace

Partition
Objects::At(double weight, const NoiseLaw & law) const
{
  const Grouping groups = GroupsAt(weight);
  Partition      objects = parts;
  for (Region & part : objects.graph.regions)
  {
    part.origin = groups.groupOf[part.origin];
  }
  return std::move(objects).Connected(law);
}

Superpixels
FindSuperpixels(const Problem & problem, const RetainedState & state)
{
  PassRunner &    runner = problem.runner;
  const Partition regions = Search(runner, state.model, state.criterion, problem.parameters, false).RoughRegions();
  const bool      isLarge = IsLarge(runner.GetGrid());
  auto [pieces, shapes] = CutIntoSuperpixels(runner, regions, SettingsFor(runner.GetGrid()), isLarge);
  Grouping groups = pieces.graph.ConnectedOrigins();
  if (isLarge)
  {
    Grouping parts;
    std::tie(parts, shapes) = MergeInBlocks(runner, Relabelled(pieces, groups), groups.count);
    groups.Regroup(parts);
  }
  else
  {
    shapes = std::move(shapes).Merged(groups);
  }
  return { std::move(pieces), std::move(groups), std::move(shapes) };
}

Objects
MergeSuperpixels(Superpixels superpixels, PassRunner & runner, const NoiseLaw & law, WideBoundaries wideBoundaries)
{
  const Executor &        executor = runner.GetExecutor();
  const auto              poll = [&] { runner.GetProgress().Poll(); };
  std::vector<EdgeSums> & edges = superpixels.shapes.edges;
  ObjectRule              rule(std::move(superpixels.shapes.nodes), edges, runner.GetGrid());

  // A large image's blocks have left few certain merges.
  const Pace pace = IsLarge(runner.GetGrid()) ? Pace{ 8 } : Pace{};
  superpixels.groups.Regroup(MergeInRounds(rule, edges, ObjectRule::CertainStrength, executor, poll, pace));
  Objects objects;
  objects.parts = std::move(superpixels.pieces).Grouped(superpixels.groups, law, executor);
  for (size_t part = 0; part < objects.parts.NumberOfRegions(); ++part)
  {
    objects.parts.graph.regions[part].origin = part;
  }
  const bool       divides = wideBoundaries == WideBoundaries::Divided;
  const ShapeGraph shapes = divides ? ShapeGraph{ rule.Nodes(), edges } : ShapeGraph{};
  objects.hierarchy = MergeWeakestFirst(rule, std::move(edges), poll);
  if (divides)
  {
    DivideWallsAndFlanks(objects, shapes, runner, law);
  }
  return objects;
}

Segmentation
ObjectsMethod::Run(const Problem & problem, Survey survey) const
{
  const std::optional<Pooling> cells = OriginalCellsOf(survey, problem.parameters, problem.runner.GetGrid());
  RetainedState                state = FitModel(problem, std::move(survey), Purpose::Features);
  const NoiseLaw &             law = state.model.law;
  const Objects &              objects = state.Retain(
    cells ? FindObjectsInCells(*cells, problem.parameters, problem.runner, law)
          : MergeSuperpixels(FindSuperpixels(problem, state), problem.runner, law, WideBoundaries::Divided));
  return MakeSegmentation(
    { objects.At(problem.parameters.objectPenaltyWeight, law) }, state, problem.runner.NumberOfPasses());
}

Segmentation
ObjectsMethod::Revise(const Problem & problem, const Segmentation & earlier) const
{
  return earlier.AtObjectWeight(problem.parameters.objectPenaltyWeight);
}

std::vector<ReportEntry>
ObjectsMethod::Report(const Summary &, const Parameters & parameters) const
{
  return { { "", "object_weight", parameters.objectPenaltyWeight } };
}

Segmentation
Segmentation::AtObjectWeight(double weight) const
{
  Parameters parameters;
  parameters.objectPenaltyWeight = weight;
  Verify(parameters);
  if (!m_Pieces)
  {
    return *this;
  }
  const Objects * objects = m_State ? m_State->Own<Objects>() : nullptr;
  if (objects == nullptr)
  {
    throw Error("Only objects have a hierarchy of weights.");
  }
  return MakeSegmentation({ objects->At(weight, m_State->model.law) }, *m_State, m_Summary.passes);
}
} // namespace itk::icseg
