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
#include "steps/icsegAtoms.h"

#include "passes/icsegGathering.h"
#include "passes/icsegRelabelling.h"
#include "shapes/icsegShapeMeasurer.h"

namespace itk::icseg
{
namespace
{
struct AtomCutting : StepOf<AtomCutting, Relabelling, PerTile<ShapeGraph>>
{
  static constexpr std::string_view Name = "cut into atoms";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(watershed.settings, leavesNotes);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, WidestHalo };
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    const Order & order = turn.order;
    relief.Measure(tile, order.model);
    watershed.Label(tile, turn.windows.grid, order.model, order.previous, order.levels, relief);
  }

  void
  Measure(Tile & tile, const Turn & turn, const std::optional<PerChannel> & blank) override
  {
    TilePieces & pieces = turn.outcome.pieces.tiles[turn.index];
    if (!blank)
    {
      PaintPieces(tile);
    }
    ShapeGraph shapes = blank ? ShapeMeasurer::MeasureBlank(tile.box, turn.order.model, *blank, pieces.graph)
                              : measurer.Measure(tile, turn.order.model, relief, pieces.graph);
    if (leavesNotes)
    {
      pieces.note = Pack(shapes);
      pieces.note.shrink_to_fit();
      return;
    }
    ResultsIn(turn.outcome).tiles[turn.index] = std::move(shapes);
  }

  bool          leavesNotes{};
  Relief        relief;
  Watershed     watershed;
  ShapeMeasurer measurer;
};
} // namespace

std::pair<Partition, ShapeGraph>
CutIntoAtoms(Sweeper & sweeper, const Partition & regions, const Watershed::Settings & settings, bool leavesNotes)
{
  AtomCutting step;
  step.watershed.settings = settings;
  step.leavesNotes = leavesNotes;
  Order order = sweeper.NextOrder(&regions);
  order.model.weighsSlopes = false;
  Outcome    outcome = sweeper.Pass(step, order);
  Partition  pieces = sweeper.Assemble(outcome, order);
  ShapeGraph shapes = Gather(AtomCutting::ResultsIn(outcome).tiles, *pieces.pieces, sweeper.GetExecutor());
  return { std::move(pieces), std::move(shapes) };
}
} // namespace itk::icseg
