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
#include "regions/icsegCompetition.h"

#include "passes/icsegRelabelling.h"
#include "regions/icsegSplit.h"

namespace itk::icseg
{
namespace
{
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
  Label(Tile & tile, const TileContext & context) override
  {
    const NoiseLaw & law = context.pass.model.law;
    CurrentLabelsAt(context).Paint(tile);
    refinement.Begin(tile, law, prices, LevelsIn(tile, context.pass));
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

} // namespace

Partition
Refine(PassRunner & runner, const Partition & regions, const Prices & prices, bool split)
{
  RegionCompetition step;
  step.prices = prices;
  step.splits = split;
  return runner.Sweep(step, &regions);
}

} // namespace itk::icseg
