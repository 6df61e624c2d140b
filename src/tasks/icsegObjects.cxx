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

#include "steps/icsegAtoms.h"
#include "steps/icsegJoining.h"
#include "tasks/icsegWallsAndFlanks.h"

namespace itk::icseg
{

namespace
{
bool
IsLarge(const Grid & grid)
{
  return grid.Whole().NumberOfPixels() > int64_t{ 1 } << 24;
}

/** The sums of all atoms have to be held, so a large image gets fewer, by keeping closer to its edges. */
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

Atoms
FindAtoms(const Partition & regions, Sweeper & sweeper)
{
  const bool isLarge = IsLarge(sweeper.GetGrid());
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
  const Pace pace = IsLarge(sweeper.GetGrid()) ? Pace{ 8 } : Pace{};
  atoms.groups.Regroup(JoinInRounds(rule, contacts, ObjectRule::CertainStrength, executor, poll, pace));
  Objects objects;
  objects.parts = std::move(atoms.pieces).Grouped(atoms.groups, law, executor);
  for (size_t part = 0; part < objects.parts.NumberOfRegions(); ++part)
  {
    objects.parts.graph.regions[part].origin = part;
  }
  const bool       divides = wideBoundaries == WideBoundaries::Divided;
  const ShapeGraph shapes = divides ? ShapeGraph{ rule.Interiors(), contacts } : ShapeGraph{};
  objects.hierarchy = JoinWeakestFirst(rule, std::move(contacts), poll);
  if (divides)
  {
    DivideWallsAndFlanks(objects, shapes, sweeper, law);
  }
  return objects;
}

} // namespace itk::icseg
