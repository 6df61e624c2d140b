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
#include "superpixels/icsegSuperpixels.h"

#include "passes/icsegGathering.h"
#include "passes/icsegRelabelling.h"
#include "superpixels/icsegShapeMeasurer.h"

namespace itk::icseg
{
namespace
{
struct SuperpixelCutting : StepOf<SuperpixelCutting, Relabelling, PerTile<ShapeGraph>>
{
  static constexpr std::string_view Name = "cut into superpixels";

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
  Label(Tile & tile, const TileContext & context) override
  {
    const PassContext & pass = context.pass;
    gradients.Measure(tile, pass.model);
    watershed.Label(tile, context.windows.grid, pass.model, pass.previous, pass.levels, gradients);
  }

  void
  Measure(Tile & tile, const TileContext & context, const std::optional<PerChannel> & blank) override
  {
    TilePieces & pieces = context.outcome.pieces.tiles[context.index];
    if (!blank)
    {
      PaintPieces(tile);
    }
    ShapeGraph shapes = blank ? ShapeMeasurer::MeasureBlank(tile.box, context.pass.model, *blank, pieces.graph)
                              : measurer.Measure(tile, context.pass.model, gradients, pieces.graph);
    if (leavesNotes)
    {
      pieces.note = Pack(shapes);
      pieces.note.shrink_to_fit();
      return;
    }
    ResultsIn(context.outcome).tiles[context.index] = std::move(shapes);
  }

  bool             leavesNotes{};
  GradientFeatures gradients;
  Watershed        watershed;
  ShapeMeasurer    measurer;
};
} // namespace

std::pair<Partition, ShapeGraph>
CutIntoSuperpixels(PassRunner &                runner,
                   const Partition &           regions,
                   const Watershed::Settings & settings,
                   bool                        leavesNotes)
{
  SuperpixelCutting step;
  step.watershed.settings = settings;
  step.leavesNotes = leavesNotes;
  PassContext pass = runner.NextPass(&regions);
  pass.model.weighsSlopes = false;
  Outcome    outcome = runner.Pass(step, pass);
  Partition  pieces = runner.Assemble(outcome, pass);
  ShapeGraph shapes = Gather(SuperpixelCutting::ResultsIn(outcome).tiles, *pieces.pieces, runner.GetExecutor());
  return { std::move(pieces), std::move(shapes) };
}
} // namespace itk::icseg
