#include "tasks/icsegObjects.h"

#include "graph/icsegEdgeStrength.h"
#include "shapes/icsegBasins.h"
#include "steps/icsegAtoms.h"
#include "support/icsegParts.h"

#include <tuple>

namespace itk::icseg
{
Objects
FindObjects(const Partition & regions, Sweeper & sweeper, const NoiseLaw & law)
{
  Partition  pieces;
  ShapeGraph shapes;
  std::tie(pieces, shapes) = CutIntoAtoms(sweeper, regions);
  const Grouping atoms = PartAtNecks(shapes, pieces.graph);
  Objects        objects;
  ShapeGraph     atomShapes;
  SideBySide(
    sweeper.GetExecutor(),
    shapes.contacts.size(),
    [&] { atomShapes = shapes.Contracted(atoms); },
    [&] { objects.atoms = std::move(pieces).Grouped(atoms, law); });
  objects.hierarchy = JoinIntoObjects(atomShapes, sweeper.GetGrid().Dimension(), [&] { sweeper.GetProgress().Poll(); });
  return objects;
}
} // namespace itk::icseg
