#include "tasks/icsegSeeds.h"

#include "steps/icsegSeeding.h"

namespace itk::icseg
{
namespace
{
/** A tie weakens by (1 + StepDamping z^2)^2, where z is the step between its cells in sigmas. */
constexpr double StepDamping = 0.3;

/** And by these where it crosses from one atom, or one object, to another. */
constexpr double AcrossAtoms = 0.3;
constexpr double AcrossObjects = 0.03;

/** Keeps the network solvable, however sharp an edge. */
constexpr double WeakestShare = 1e-7;
} // namespace

Cells
FindCells(const Objects & objects, Sweeper & sweeper, const ImageModel & model)
{
  const Partition             cells = CutIntoCells(sweeper, objects.parts);
  const std::vector<Region> & regions = cells.graph.regions;
  const Grouping              objectOf = objects.GroupsAt(1.0);
  std::vector<double>         widths(regions.size());
  std::transform(regions.begin(),
                 regions.end(),
                 widths.begin(),
                 [power = 1.0 / std::max(sweeper.GetGrid().Dimension(), 1)](const Region & cell) {
                   return std::pow(static_cast<double>(cell.pixels), power);
                 });

  Cells result{ cells.pieces, regions.size(), {} };
  result.ties.reserve(cells.graph.edges.size());
  for (const Edge & edge : cells.graph.edges)
  {
    const Region & a = regions[edge.a];
    const Region & b = regions[edge.b];
    // Under any law, this is the squared step over the variance there.
    const double deviance = a.fit.level.Sum(
      [&](int channel) { return model.law.MergeDeviance(1.0, a.fit.level[channel], 1.0, b.fit.level[channel]); });
    const double damping = 1 + StepDamping * 4 * deviance * model.SigmasPerUnit() * model.SigmasPerUnit();
    const double crossing = a.origin == b.origin                                       ? 1.0
                            : objectOf.groupOf[a.origin] == objectOf.groupOf[b.origin] ? AcrossAtoms
                                                                                       : AcrossObjects;
    const double share = std::max(crossing / damping / damping, WeakestShare);
    result.ties.push_back(
      { edge.a, edge.b, static_cast<float>(share * edge.boundary / (widths[edge.a] + widths[edge.b])) });
  }
  return result;
}

Partition
GrowSeeds(const Cells & cells, Sweeper & sweeper, const NoiseLaw & law)
{
  Labelling               labelling{ cells.pieces, Grouping::Apart(cells.count).groupOf };
  const std::vector<Mark> marks = FindMarks(sweeper, labelling);
  if (marks.empty())
  {
    throw Error("There are no seeds: every pixel of the seed image is 0, or lies outside the mask.");
  }

  const Progress & progress = sweeper.GetProgress();
  labelling.regionOfPiece =
    WalkToSeeds(cells.count, cells.ties, marks, progress.GetExecutor(), [&] { progress.Poll(); });
  const Partition pieces = SpreadSeeds(sweeper, labelling);
  return pieces.Grouped(pieces.graph.Origins(), law);
}
} // namespace itk::icseg
