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
#include "steps/icsegCompetition.h"

#include "passes/icsegRelabelling.h"
#include "pixels/icsegPurityWeights.h"
#include "pixels/icsegSplit.h"

namespace itk::icseg
{
namespace
{
/** The levels that the tile's labels stand for. */
std::vector<Level>
LevelsIn(const Tile & tile, const Order & order)
{
  std::vector<Level> levels;
  levels.reserve(tile.origins.size());
  for (const uint64_t region : tile.origins)
  {
    levels.push_back(order.levels[region]);
  }
  return levels;
}

struct RegionCompetition : StepOf<RegionCompetition, Relabelling>
{
  static constexpr std::string_view Name = "refine";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(prices, splits);
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    const NoiseLaw & law = turn.order.model.law;
    CurrentLabelsAt(turn).Paint(tile);
    refinement.Begin(tile, law, prices, LevelsIn(tile, turn.order));
    refinement.MoveBoundaries();
    if (splits && !tile.isFlat)
    {
      split.Apply(tile, law, prices, refinement);
    }
  }

  Prices     prices;
  bool       splits{};
  Refinement refinement;
  Split      split;
};

struct ClassCompetition : StepOf<ClassCompetition, Relabelling>
{
  static constexpr std::string_view Name = "reclassify";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(prices, purifies);
  }

  bool
  Reweighs() const override
  {
    return purifies;
  }

  bool
  LeavesWhole(const Region & piece, const Order & order) const override
  {
    const auto misfit = [&](const Level & level) {
      return level.mean.Sum(
        [&](int channel) { return order.model.law.Misfit(piece.fit.level[channel], level, channel); });
    };
    return std::none_of(order.levels.begin(), order.levels.end(), [&](const Level & level) {
      return misfit(level) < misfit(order.levels[piece.origin]);
    });
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    CurrentLabelsAt(turn).Paint(tile);
    for (uint64_t origin = 0; origin < turn.order.levels.size(); ++origin)
    {
      tile.LabelFor(origin);
    }
    refinement.Begin(tile, turn.order.model.law, prices, LevelsIn(tile, turn.order));
    refinement.Reassign();
    if (purifies && !tile.isFlat)
    {
      WeighByPurity(tile, turn.order.model);
    }
  }

  Prices     prices;
  bool       purifies{};
  Refinement refinement;
};
} // namespace

Partition
Refine(Sweeper & sweeper, const Partition & regions, const Prices & prices, bool split)
{
  RegionCompetition step;
  step.prices = prices;
  step.splits = split;
  return sweeper.Sweep(step, &regions);
}

Partition
Reclassify(Sweeper & sweeper, const Partition & classes, const Prices & prices, bool purify)
{
  ClassCompetition step;
  step.prices = prices;
  step.purifies = purify;
  return sweeper.Sweep(step, &classes);
}
} // namespace itk::icseg
