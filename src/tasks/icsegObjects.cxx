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

namespace itk::icseg
{

namespace
{
/** The sums of all atoms are in memory at once, so a large image gets fewer, by keeping closer to its edges. */
Watershed::Settings
SettingsFor(const Grid & grid)
{
  const int64_t pixels = grid.Whole().NumberOfPixels();
  if (pixels <= int64_t{ 1 } << 24)
  {
    // Noise has gentler slopes in a volume, since more pixels smooth it.
    constexpr float InVolumes = 0.95F;
    return { grid.Dimension() == NumberOfAxes ? InVolumes : Watershed::BeyondNoise, Watershed::LongestReach, true };
  }
  return { Watershed::BeyondNoise, pixels <= int64_t{ 1 } << 26 ? 1 : 0, true };
}
} // namespace

Atoms
FindAtoms(const Partition & regions, Sweeper & sweeper)
{
  auto [pieces, shapes] = CutIntoAtoms(sweeper, regions, SettingsFor(sweeper.GetGrid()));
  Grouping groups = pieces.graph.ConnectedOrigins();
  shapes = std::move(shapes).Contracted(groups);
  return { std::move(pieces), std::move(groups), std::move(shapes) };
}

Objects
JoinAtoms(Atoms atoms, const Sweeper & sweeper, const NoiseLaw & law)
{
  const Executor &       executor = sweeper.GetExecutor();
  const auto             poll = [&] { sweeper.GetProgress().Poll(); };
  std::vector<Contact> & contacts = atoms.shapes.contacts;
  ObjectRule             rule(std::move(atoms.shapes.interiors), contacts, sweeper.GetGrid());
  atoms.groups.Regroup(JoinInRounds(rule, contacts, ObjectRule::CertainStrength, executor, poll));
  Objects objects;
  objects.parts = std::move(atoms.pieces).Grouped(atoms.groups, law, executor);
  objects.hierarchy = JoinWeakestFirst(rule, std::move(contacts), poll);
  return objects;
}

} // namespace itk::icseg
