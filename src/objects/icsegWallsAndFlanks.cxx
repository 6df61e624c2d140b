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
#include "objects/icsegWallsAndFlanks.h"

#include "objects/icsegDividing.h"
#include "objects/icsegWideBoundaries.h"

namespace itk::icseg
{

void
DivideWallsAndFlanks(Objects & objects, const ShapeGraph & shapes, PassRunner & runner, const NoiseLaw & law)
{
  std::vector<bool> isBoundary(shapes.nodes.size());
  const auto        mark = [&](double weight, auto find) {
    const Grouping          groups = objects.GroupsAt(weight);
    const std::vector<bool> found = find(ShapeGraph(shapes).Merged(groups));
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
    for (Hierarchy::MergeStep & merge : objects.hierarchy.merges)
    {
      merge.strength += ObjectRule::StrengthAt(1.0) - ObjectRule::StrengthAt(WeightInPavement);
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
    Partition divided = DivideAmongNeighbours(runner, objects.parts, isDivided);
    for (Region & piece : divided.graph.regions)
    {
      piece.origin = parts[piece.origin].origin;
    }
    objects.parts = std::move(divided).Connected(law);
  }
}

} // namespace itk::icseg
