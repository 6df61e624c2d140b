#include "tasks/icsegObjects.h"

#include "support/icsegParts.h"

#include <tuple>

namespace itk::icseg
{
Objects
FindObjects(const Partition & regions, Sweeper & sweeper, const NoiseLaw & law)
{
  Partition  pieces;
  ShapeGraph shapes;
  std::tie(pieces, shapes) = sweeper.CutIntoAtoms(regions);
  const Grouping atoms = shapes.PartedAtNecks(pieces.graph);
  Objects        objects;
  ShapeGraph     atomShapes;
  SideBySide(
    sweeper.GetProgress().GetExecutor(),
    shapes.contacts.size(),
    [&] { atomShapes = shapes.Contracted(atoms); },
    [&] { objects.atoms = std::move(pieces).Grouped(atoms, law); });
  objects.hierarchy = JoinIntoObjects(atomShapes, sweeper.GetGrid().Dimension(), [&] { sweeper.GetProgress().Poll(); });
  return objects;
}
} // namespace itk::icseg
