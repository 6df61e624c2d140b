#include "steps/icsegAtoms.h"

#include "passes/icsegGathering.h"
#include "passes/icsegRelabelling.h"
#include "shapes/icsegBasins.h"
#include "shapes/icsegShapeMeasurer.h"
#include "shapes/icsegSnapping.h"

namespace itk::icseg
{
namespace
{
struct AtomCutting : StepOf<AtomCutting, Relabelling, PerTile<ShapeGraph>>
{
  static constexpr std::string_view Name = "cut into atoms";

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, WidestHalo };
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    relief.Measure(tile, turn.order.model);
    depths.Measure(tile, turn.windows.grid, turn.order.previous);
    if (turn.order.model.sigma > 0)
    {
      snapping.Apply(tile, turn.windows.grid, relief, depths);
    }
    basins.Label(tile, depths);
  }

  void
  Measure(Tile & tile, const Turn & turn, const std::optional<PerChannel> & blank) override
  {
    const RegionGraph & pieces = turn.outcome.pieces.tiles[turn.index].graph;
    ShapeGraph &        shapes = ResultsIn(turn.outcome).tiles[turn.index];
    if (blank)
    {
      shapes = ShapeMeasurer::MeasureBlank(turn.order.model, *blank, pieces);
      return;
    }
    PaintPieces(tile);
    shapes = measurer.Measure(tile, turn.order.model, relief, depths, pieces);
  }

  Relief        relief;
  Depths        depths;
  Snapping      snapping;
  Basins        basins;
  ShapeMeasurer measurer;
};
} // namespace

std::pair<Partition, ShapeGraph>
CutIntoAtoms(Sweeper & sweeper, const Partition & regions)
{
  Order order = sweeper.NextOrder(&regions);
  order.model.weighsSlopes = false;
  Outcome    outcome = sweeper.Pass(AtomCutting(), order);
  Partition  pieces = sweeper.Assemble(outcome, order);
  ShapeGraph shapes = Gather(AtomCutting::ResultsIn(outcome).tiles, *pieces.pieces, sweeper.GetExecutor());
  return { std::move(pieces), std::move(shapes) };
}
} // namespace itk::icseg
