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
#include "classes/icsegReclassifying.h"

#include "classes/icsegPurityWeights.h"
#include "passes/icsegRelabelling.h"
#include "regions/icsegRefinement.h"

namespace itk::icseg
{
namespace
{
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
  LeavesWhole(const Region & piece, const PassContext & pass) const override
  {
    const auto misfit = [&](const Level & level) {
      return level.mean.Sum(
        [&](int channel) { return pass.model.law.Misfit(piece.fit.level[channel], level, channel); });
    };
    return std::none_of(pass.levels.begin(), pass.levels.end(), [&](const Level & level) {
      return misfit(level) < misfit(pass.levels[piece.origin]);
    });
  }

  void
  Label(Tile & tile, const TileContext & context) override
  {
    CurrentLabelsAt(context).Paint(tile);
    for (uint64_t origin = 0; origin < context.pass.levels.size(); ++origin)
    {
      tile.LabelFor(origin);
    }
    refinement.Begin(tile, context.pass.model.law, prices, LevelsIn(tile, context.pass));
    refinement.Reassign();
    if (purifies && !tile.isFlat)
    {
      WeighByPurity(tile, context.pass.model);
    }
  }

  Prices     prices;
  bool       purifies{};
  Refinement refinement;
};
} // namespace

Partition
Reclassify(PassRunner & runner, const Partition & classes, const Prices & prices, bool purify)
{
  ClassCompetition step;
  step.prices = prices;
  step.purifies = purify;
  return runner.Sweep(step, &classes);
}
} // namespace itk::icseg
