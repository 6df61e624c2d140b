#include "steps/icsegSweeper.h"

#include "support/icsegParts.h"

namespace itk::icseg
{
namespace
{
/** Takes one list from each tile, and joins them. `adapt(tile, list)` is called for each first. */
template <typename TListOf, typename TAdapt>
auto
Concatenated(std::vector<TilePieces> & tiles, size_t count, TListOf listOf, TAdapt adapt)
{
  std::decay_t<decltype(listOf(tiles.front()))> all;
  all.reserve(count);
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    auto own = std::move(listOf(tiles[tile]));
    adapt(tile, own);
    all.insert(all.end(), std::make_move_iterator(own.begin()), std::make_move_iterator(own.end()));
  }
  return all;
}

/** Numbers the ends of a tile's edges across the image. */
template <typename TEdge>
void
Renumber(std::vector<TEdge> & edges, size_t tile, const PieceMap & map)
{
  // The tile itself comes before its sides.
  std::array<uint32_t, 1 + NumberOfSides> firsts{ map.firstPiece[tile] };
  for (int side = 0; side < NumberOfSides; ++side)
  {
    firsts[1 + side] = map.firstPiece[map.lattice.EarlierNeighbour(tile, side).value_or(tile)];
  }
  for (TEdge & edge : edges)
  {
    edge.a += firsts.front();
    edge.b = firsts[1 + TilePieces::SideOf(edge.b)] + TilePieces::PieceOf(edge.b);
  }
}

/** Numbers the pieces across the image, and gathers their graphs into one. */
Partition
Assemble(const Lattice & lattice, Outcome outcome, ShapeGraph * shapes, const Executor & executor)
{
  auto map = std::make_shared<PieceMap>(lattice);
  map->remote = std::move(outcome.remote);
  size_t pieces = 0;
  size_t edges = 0;
  for (size_t tile = 0; tile < outcome.tiles.size(); ++tile)
  {
    map->firstPiece[tile] = static_cast<uint32_t>(pieces);
    map->runs[tile] = std::move(outcome.tiles[tile].runs);
    pieces += outcome.tiles[tile].graph.regions.size();
    edges += outcome.tiles[tile].graph.edges.size();
  }
  if (std::max(pieces, edges) >= UINT32_MAX)
  {
    throw Error("The image falls into more regions than 32 bits can number.");
  }

  const auto  keep = [](size_t, auto &) {};
  const auto  renumber = [&](size_t tile, auto & own) { Renumber(own, tile, *map); };
  RegionGraph graph;
  const auto  gatherNodes = [&] {
    graph.regions = Concatenated(
      outcome.tiles, pieces, [](auto & own) -> auto & { return own.graph.regions; }, keep);
    if (shapes != nullptr)
    {
      shapes->interiors = Concatenated(
        outcome.tiles, pieces, [](auto & own) -> auto & { return own.shapes.interiors; }, keep);
    }
  };
  const auto gatherEdges = [&] {
    graph.edges = Concatenated(
      outcome.tiles, edges, [](auto & own) -> auto & { return own.graph.edges; }, renumber);
  };
  const auto gatherContacts = [&] {
    if (shapes != nullptr)
    {
      shapes->contacts = Concatenated(
        outcome.tiles, edges, [](auto & own) -> auto & { return own.shapes.contacts; }, renumber);
    }
  };
  SideBySide(executor, edges, gatherContacts, gatherEdges, gatherNodes);
  return { { std::move(map), Grouping::Apart(pieces).groupOf }, std::move(graph) };
}
} // namespace

Sweeper::Sweeper(const Grid & grid, Workforce workforce, Progress & progress)
  : m_Grid(grid)
  , m_Workforce(std::move(workforce))
  , m_Progress(progress)
{}

Order
Sweeper::OrderFor(Step step, const Partition * previous, const Prices & prices, int64_t blocks)
{
  Order order{ step, Lattice(m_Grid, m_Phase++), {}, m_Model, prices, blocks, {}, {} };
  if (previous != nullptr)
  {
    order.previous = *previous;
    for (const Region & region : previous->graph.regions)
    {
      order.levels.push_back(m_Model.law.LevelAt(region.fit.level));
    }
  }
  return order;
}

Order
Sweeper::OrderOnCells(Step step, const Labelling & cells) const
{
  Order order{ step, cells.pieces->lattice, {}, m_Model, {}, 0, {}, cells };
  order.model.weighsSlopes = false;
  return order;
}

Outcome
Sweeper::Pass(const Order & order)
{
  Outcome outcome = m_Workforce(order);
  m_Progress.CountPass();
  return outcome;
}

Partition
Sweeper::Sweep(const Order & order, ShapeGraph * shapes)
{
  return Assemble(order.lattice, Pass(order), shapes, m_Progress.GetExecutor());
}

Survey
Sweeper::SurveyImage(const SurveyQuestions & questions)
{
  return Pass({ Step::Survey, Lattice(m_Grid, 0), questions, {}, {}, 0, {}, {} }).survey;
}

Partition
Sweeper::ReadLabels()
{
  return Sweep(OrderFor(Step::ReadLabels));
}

Partition
Sweeper::FindFlatAreas()
{
  return Sweep(OrderFor(Step::FindFlatAreas));
}

Partition
Sweeper::LayBlocks(int64_t blocks)
{
  return Sweep(OrderFor(Step::LayBlocks, nullptr, {}, blocks));
}

Partition
Sweeper::CutIntoBlocks(const Partition & partition, int64_t blocks)
{
  return Sweep(OrderFor(Step::CutIntoBlocks, &partition, {}, blocks));
}

Partition
Sweeper::FusePixels(const Prices & prices, double share)
{
  Order order = OrderFor(Step::FusePixels, nullptr, prices);
  order.fusionShare = share;
  return Sweep(order);
}

Partition
Sweeper::Refine(const Partition & partition, const Prices & prices, bool split)
{
  return Sweep(OrderFor(split ? Step::RefineAndSplit : Step::Refine, &partition, prices));
}

Partition
Sweeper::Reclassify(const Partition & classes, const Prices & prices, bool purify)
{
  return Sweep(OrderFor(purify ? Step::ReclassifyAndPurify : Step::Reclassify, &classes, prices));
}

std::pair<Partition, ShapeGraph>
Sweeper::CutIntoAtoms(const Partition & regions)
{
  Order order = OrderFor(Step::CutIntoAtoms, &regions);
  order.model.weighsSlopes = false;
  std::pair<Partition, ShapeGraph> atoms;
  atoms.first = Sweep(order, &atoms.second);
  return atoms;
}

Partition
Sweeper::CutIntoCells(const Partition & regions)
{
  return Sweep(OrderFor(Step::CutIntoCells, &regions));
}

std::vector<Mark>
Sweeper::FindMarks(const Labelling & cells)
{
  const Outcome     outcome = m_Workforce(OrderOnCells(Step::FindMarks, cells));
  std::vector<Mark> marks;
  for (size_t tile = 0; tile < outcome.tiles.size(); ++tile)
  {
    for (const Mark & mark : outcome.tiles[tile].marks)
    {
      marks.push_back({ cells.pieces->firstPiece[tile] + mark.node, mark.seed, mark.pixels });
    }
  }
  return marks;
}

Partition
Sweeper::SpreadSeeds(const Labelling & cells)
{
  return Sweep(OrderOnCells(Step::SpreadSeeds, cells));
}
} // namespace itk::icseg
