#include "steps/icsegSweeper.h"

#include "steps/icsegSlopeWeights.h"
#include "steps/icsegSplit.h"
#include "steps/icsegTileFusion.h"
#include "support/icsegBits.h"
#include "tiles/icsegCurrentLabels.h"

namespace itk::icseg
{
/** One worker's buffers. They last for one pass, so that the work on the graph can have their memory. The alignment
 * keeps two workers off one cache line. */
struct alignas(64) Sweeper::Workspace
{
  Tile         tile;
  SlopeWeights slopeWeights;
  TileFusion   fusion;
  Refinement   refinement;
  Split        split;
  PieceFinder  finder;
};

namespace
{
/** Equal for equal values, and different for different ones. */
template <typename T>
uint64_t
KeyOf(T value)
{
  if constexpr (std::is_integral_v<T>)
  {
    return static_cast<uint64_t>(value);
  }
  else
  {
    const double withoutNegativeZero = static_cast<double>(value) + 0.0;
    return BitsOf(withoutNegativeZero);
  }
}

uint64_t
BlockOf(const Coordinates & pixel, const Grid & grid, int64_t blocks)
{
  Box         all;
  Coordinates block{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    all.end[axis] = std::min(blocks, grid.size[axis]);
    block[axis] = pixel[axis] * all.end[axis] / grid.size[axis];
  }
  return static_cast<uint64_t>(all.Offset(block));
}

/** Labels the pixels of one row that lie inside the mask with `originAt(x)`. */
template <typename TOriginAt>
void
LabelRow(Tile & tile, const Coordinates & start, TOriginAt && originAt)
{
  const int first = tile.Index(start);
  int32_t   label = Tile::NoLabel;
  for (int x = 0; x < tile.box.Extent(0); ++x)
  {
    if (tile.movable[first + x])
    {
      const uint64_t origin = originAt(x);
      label = label != Tile::NoLabel && tile.origins[label] == origin ? label : tile.LabelFor(origin);
      tile.labels[first + x] = label;
    }
  }
}

std::vector<Level>
LevelsOf(const Tile & tile, const Partition & partition, const NoiseLaw & law)
{
  std::vector<Level> levels;
  for (const uint64_t region : tile.origins)
  {
    levels.push_back(law.LevelAt(partition.graph.regions[region].fit.level));
  }
  return levels;
}

/** Numbers the pieces across the image, and gathers their graphs into one. */
Partition
Assemble(const Lattice & lattice, std::vector<TilePieces> & tiles)
{
  auto   map = std::make_shared<PieceMap>(lattice);
  size_t pieces = 0;
  size_t edges = 0;
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    map->firstPiece[tile] = static_cast<uint32_t>(pieces);
    pieces += tiles[tile].graph.regions.size();
    edges += tiles[tile].graph.edges.size();
  }
  if (std::max(pieces, edges) >= UINT32_MAX)
  {
    throw Error("The image falls into more regions than 32 bits can number.");
  }

  RegionGraph graph;
  graph.regions.reserve(pieces);
  graph.edges.reserve(edges);
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    TilePieces own = std::move(tiles[tile]);
    map->runs[tile] = std::move(own.runs);
    graph.regions.insert(graph.regions.end(), own.graph.regions.begin(), own.graph.regions.end());
    std::array<uint32_t, NumberOfSides> firstAcross{};
    for (int side = 0; side < NumberOfSides; ++side)
    {
      firstAcross[side] = map->firstPiece[lattice.EarlierNeighbour(tile, side).value_or(tile)];
    }
    for (Edge edge : own.graph.edges)
    {
      const int side = TilePieces::SideOf(edge.b);
      edge.a += map->firstPiece[tile];
      edge.b = (side < 0 ? map->firstPiece[tile] : firstAcross[side]) + TilePieces::PieceOf(edge.b);
      graph.edges.push_back(edge);
    }
  }
  return { std::move(map), DisjointSets(pieces).Groups().groupOf, std::move(graph) };
}
} // namespace

Sweeper::Sweeper(Scheduler & scheduler, const ImageModel & model)
  : m_Scheduler(scheduler)
  , m_Model(model)
{}

bool
Sweeper::TakeIfBlank(Workspace & workspace, const CurrentLabels & current, Blanks blanks) const
{
  const Tile &                tile = workspace.tile;
  const std::optional<double> value = tile.BlankValue(m_Scheduler.Image(), m_Scheduler.Mask(), m_Model.scale);
  const bool                  isEmpty = value && std::isnan(*value);
  if (!value || (blanks == Blanks::MayChange && !isEmpty))
  {
    return false;
  }
  const std::optional<uint64_t> origin =
    isEmpty || current.previous == nullptr ? KeyOf(*value) : current.SoleRegion(tile);
  if (origin)
  {
    workspace.finder.TakeBlank(tile, m_Scheduler.GetGrid(), m_Model.law, *value, *origin);
  }
  return origin.has_value();
}

void
Sweeper::Unpack(Workspace & workspace, const CurrentLabels & current) const
{
  Tile & tile = workspace.tile;
  tile.Unpack(m_Scheduler.Image(), m_Scheduler.Mask(), m_Model);
  if (m_Model.weighsSlopes && !tile.isFlat)
  {
    workspace.slopeWeights.Apply(tile, m_Model);
  }
  else
  {
    tile.weights.assign(tile.Size(), 1.0F);
    tile.faceWeights.assign(tile.Size(), 1.0F);
  }
  current.Paint(tile);
}

Partition
Sweeper::Sweep(const Partition * previous, bool readLabels, Blanks blanks, const TileStep & step)
{
  const Grid &            grid = m_Scheduler.GetGrid();
  const Lattice           lattice(grid, m_Phase++);
  std::vector<TilePieces> finished(lattice.NumberOfTiles());
  std::vector<Workspace>  workspaces(m_Scheduler.NumberOfWorkers());
  m_Scheduler.Pass(lattice, readLabels, [&](size_t index, unsigned int worker) {
    Workspace &         workspace = workspaces[worker];
    const CurrentLabels current{ previous, lattice, finished, index };
    workspace.tile.MoveTo(lattice.TileBox(index), grid, m_Model);
    if (!TakeIfBlank(workspace, current, blanks))
    {
      Unpack(workspace, current);
      step(workspace);
      workspace.finder.Find(workspace.tile, grid, m_Model.law);
    }

    // Of two neighbours, the later one sees the final labels of both, so it records the faces between them.
    for (int side = 0; side < NumberOfSides; ++side)
    {
      if (const auto neighbour = lattice.EarlierNeighbour(index, side))
      {
        workspace.finder.Join(workspace.tile, side, lattice.TileBox(*neighbour), finished[*neighbour].runs);
      }
    }
    finished[index] = workspace.finder.Result();
  });
  workspaces.clear();
  return Assemble(lattice, finished);
}

Partition
Sweeper::ReadLabels()
{
  return Sweep(nullptr, true, Blanks::MayChange, [this](Workspace & workspace) {
    m_Scheduler.Labels().ForEachRow(workspace.tile.box, [&](const Coordinates & start, const auto * labels) {
      LabelRow(workspace.tile, start, [labels](int x) { return KeyOf(labels[x]); });
    });
  });
}

Partition
Sweeper::FindFlatAreas()
{
  return Sweep(nullptr, false, Blanks::StayWhole, [](Workspace & workspace) {
    Tile & tile = workspace.tile;
    tile.box.ForEachRow([&](const Coordinates & start) {
      LabelRow(tile, start, [row = &tile.values[tile.Index(start)]](int x) { return KeyOf(row[x]); });
    });
  });
}

Partition
Sweeper::LayBlocks(int64_t blocks)
{
  return Sweep(nullptr, false, Blanks::MayChange, [&](Workspace & workspace) {
    workspace.tile.box.ForEachRow([&](const Coordinates & start) {
      LabelRow(workspace.tile, start, [&](int x) {
        return BlockOf({ start[0] + x, start[1], start[2] }, m_Scheduler.GetGrid(), blocks);
      });
    });
  });
}

Partition
Sweeper::CutIntoBlocks(const Partition & partition, int64_t blocks)
{
  return Sweep(&partition, false, Blanks::MayChange, [&](Workspace & workspace) {
    Tile &         tile = workspace.tile;
    const uint64_t regions = partition.NumberOfRegions();
    tile.box.ForEachRow([&](const Coordinates & start) {
      LabelRow(tile, start, [&, row = &tile.labels[tile.Index(start)]](int x) {
        return tile.origins[row[x]] +
               regions * (1 + BlockOf({ start[0] + x, start[1], start[2] }, m_Scheduler.GetGrid(), blocks));
      });
    });
  });
}

Partition
Sweeper::FusePixels(const Prices & prices)
{
  return Sweep(nullptr, false, Blanks::StayWhole, [&](Workspace & workspace) {
    workspace.fusion.Apply(workspace.tile, m_Model.law, prices);
  });
}

Partition
Sweeper::Refine(const Partition & partition, const Prices & prices, bool split)
{
  return Sweep(&partition, false, Blanks::StayWhole, [&](Workspace & workspace) {
    Tile & tile = workspace.tile;
    workspace.refinement.Begin(tile, m_Model.law, prices, LevelsOf(tile, partition, m_Model.law));
    workspace.refinement.MoveBoundaries();
    if (split && !tile.isFlat)
    {
      workspace.split.Apply(tile, m_Model.law, prices, workspace.refinement);
    }
  });
}

Partition
Sweeper::Reclassify(const Partition & classes, const Prices & prices)
{
  return Sweep(&classes, false, Blanks::MayChange, [&](Workspace & workspace) {
    Tile & tile = workspace.tile;
    for (uint64_t origin = 0; origin < classes.NumberOfRegions(); ++origin)
    {
      tile.LabelFor(origin);
    }
    workspace.refinement.Begin(tile, m_Model.law, prices, LevelsOf(tile, classes, m_Model.law));
    workspace.refinement.Reassign();
  });
}
} // namespace itk::icseg
