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
#include "tasks/icsegObjects.h"

#include "graph/icsegWideBoundaries.h"
#include "steps/icsegAtoms.h"
#include "steps/icsegDividing.h"
#include "steps/icsegJoining.h"

namespace itk::icseg
{

namespace
{
constexpr int64_t LargeImage = int64_t{ 1 } << 24;

/** The sums of all atoms have to be held, so a large image gets fewer, by keeping closer to its edges. */
Watershed::Settings
SettingsFor(const Grid & grid)
{
  const int64_t pixels = grid.Whole().NumberOfPixels();
  if (pixels <= LargeImage)
  {
    // Noise has gentler slopes in a volume, since more pixels smooth it.
    constexpr float InVolumes = 0.95F;
    return { grid.Dimension() == NumberOfAxes ? InVolumes : Watershed::BeyondNoise, Watershed::LongestReach, true };
  }
  return { Watershed::BeyondNoise, pixels <= int64_t{ 1 } << 26 ? 1 : 0, true };
}

/** `shapes` are those of the objects' parts. */
void
DivideWideBoundaries(Objects & objects, const ShapeGraph & shapes, Sweeper & sweeper, const NoiseLaw & law)
{
  std::vector<bool> isBoundary(shapes.interiors.size());
  const auto        mark = [&](double weight, auto find) {
    const Grouping          groups = objects.GroupsAt(weight);
    const std::vector<bool> found = find(ShapeGraph(shapes).Contracted(groups));
    for (size_t part = 0; !found.empty() && part < isBoundary.size(); ++part)
    {
      isBoundary[part] = isBoundary[part] || found[groups.groupOf[part]];
    }
    return !found.empty();
  };

  // Where most things are cells, a faint line is likelier to be a wall than texture, so less is asked of a boundary.
  constexpr double WeightInPavement = 0.5;
  if (mark(WeightInPavement, FindWalls))
  {
    for (Hierarchy::Join & join : objects.hierarchy.joins)
    {
      join.strength += ObjectRule::StrengthAt(1.0) - ObjectRule::StrengthAt(WeightInPavement);
    }
  }
  mark(1.0, FindFlanks);

  // One pass reaches only a few pixels deep.
  constexpr int MostPasses = 4;
  for (int pass = 0; pass < MostPasses; ++pass)
  {
    const std::vector<Region> & parts = objects.parts.graph.regions;
    std::vector<bool>           isDivided(parts.size());
    std::transform(parts.begin(), parts.end(), isDivided.begin(), [&](const Region & part) {
      return static_cast<bool>(isBoundary[part.origin]);
    });
    if (std::find(isDivided.begin(), isDivided.end(), true) == isDivided.end())
    {
      return;
    }
    Partition divided = DivideAmongNeighbours(sweeper, objects.parts, isDivided);
    for (Region & piece : divided.graph.regions)
    {
      piece.origin = parts[piece.origin].origin;
    }
    objects.parts = std::move(divided).Connected(law);
  }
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

Atoms
FindAtoms(const Partition & regions, Sweeper & sweeper)
{
  const bool isLarge = sweeper.GetGrid().Whole().NumberOfPixels() > LargeImage;
  auto [pieces, shapes] = CutIntoAtoms(sweeper, regions, SettingsFor(sweeper.GetGrid()), isLarge);
  Grouping groups = pieces.graph.ConnectedOrigins();
  if (isLarge)
  {
    Grouping parts;
    std::tie(parts, shapes) = JoinInBlocks(sweeper, Relabelled(pieces, groups), groups.count);
    groups.Regroup(parts);
  }
  else
  {
    shapes = std::move(shapes).Contracted(groups);
  }
  return { std::move(pieces), std::move(groups), std::move(shapes) };
}

Objects
JoinAtoms(Atoms atoms, Sweeper & sweeper, const NoiseLaw & law, WideBoundaries wideBoundaries)
{
  const Executor &       executor = sweeper.GetExecutor();
  const auto             poll = [&] { sweeper.GetProgress().Poll(); };
  std::vector<Contact> & contacts = atoms.shapes.contacts;
  ObjectRule             rule(std::move(atoms.shapes.interiors), contacts, sweeper.GetGrid());

  // A large image's blocks have left few certain joins.
  const Pace pace = sweeper.GetGrid().Whole().NumberOfPixels() > LargeImage ? Pace{ 8 } : Pace{};
  atoms.groups.Regroup(JoinInRounds(rule, contacts, ObjectRule::CertainStrength, executor, poll, pace));
  Objects objects;
  objects.parts = std::move(atoms.pieces).Grouped(atoms.groups, law, executor);
  for (size_t part = 0; part < objects.parts.NumberOfRegions(); ++part)
  {
    objects.parts.graph.regions[part].origin = part;
  }
  const ShapeGraph shapes{ rule.Interiors(), contacts };
  objects.hierarchy = JoinWeakestFirst(rule, std::move(contacts), poll);
  if (wideBoundaries == WideBoundaries::Divided)
  {
    DivideWideBoundaries(objects, shapes, sweeper, law);
  }
  return objects;
}

} // namespace itk::icseg
