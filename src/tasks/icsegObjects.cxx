#include "tasks/icsegObjects.h"

namespace itk::icseg
{
Objects
FindObjects(const Partition & regions, Sweeper & sweeper, const NoiseLaw & law)
{
  const auto [pieces, shapes] = sweeper.CutIntoAtoms(regions);
  const Grouping atoms = shapes.PartedAtNecks(pieces.graph);
  return { pieces.Grouped(atoms, law, sweeper.GetProgress().GetExecutor()),
           JoinIntoObjects(
             shapes.Contracted(atoms), sweeper.GetGrid().Dimension(), [&] { sweeper.GetProgress().Poll(); }) };
}
} // namespace itk::icseg
