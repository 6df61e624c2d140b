#include "steps/icsegOrder.h"

#include "steps/icsegAtoms.h"
#include "steps/icsegPurityWeights.h"
#include "steps/icsegSeeding.h"
#include "steps/icsegSlopeWeights.h"
#include "steps/icsegSplit.h"
#include "steps/icsegTileFusion.h"
#include "tiles/icsegCurrentLabels.h"

namespace itk::icseg
{
namespace
{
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

/** One thread's buffers. They last for one pass, so that the work on the graph can have their memory. The alignment
 * keeps two workers off one cache line. */
class alignas(64) TileWorker
{
public:
  TileWorker(const Order & order, const Windows & windows)
    : m_Order(order)
    , m_Model(order.model)
    , m_Grid(windows.grid)
    , m_Windows(windows)
  {}

  void
  Survey(size_t index, Surveyor & surveyor)
  {
    surveyor.Add(m_Order.lattice.TileBox(index), m_Windows, m_Tile);
  }

  TilePieces
  Relabel(size_t index, const std::vector<TilePieces> & finished)
  {
    const Lattice &     lattice = m_Order.lattice;
    const CurrentLabels current{ m_Order.previous, lattice, finished, index };
    m_Tile.MoveTo(lattice.TileBox(index), m_Grid, m_Model, m_Order.Reads().halo);
    const std::optional<PerChannel> blank = TakeIfBlank(current);
    if (!blank)
    {
      Unpack();
      TakeStep(current);
      m_Finder.Find(m_Tile, m_Grid, m_Model.law);
    }

    // Of two neighbours, the later one sees the final labels of both, so it records the faces between them.
    for (int side = 0; side < NumberOfSides; ++side)
    {
      if (const auto neighbour = lattice.EarlierNeighbour(index, side))
      {
        m_Finder.Join(m_Tile, side, lattice.TileBox(*neighbour), finished[*neighbour].runs);
      }
    }
    TilePieces pieces = m_Finder.Result();
    if (m_Order.step == Step::CutIntoAtoms && blank)
    {
      pieces.shapes = Atoms::MeasureBlank(m_Model, *blank, pieces.graph);
    }
    else if (m_Order.step == Step::CutIntoAtoms)
    {
      m_Finder.PaintPieces(m_Tile);
      pieces.shapes = m_Atoms.Measure(m_Tile, m_Model, pieces.graph);
    }
    return pieces;
  }

private:
  /** Finds the pieces of a tile without unpacking it, if it is blank and the step would leave it whole. */
  std::optional<PerChannel>
  TakeIfBlank(const CurrentLabels & current)
  {
    const Step step = m_Order.step;
    const bool mayChange = step == Step::ReadLabels || step == Step::LayBlocks || step == Step::CutIntoBlocks ||
                           step == Step::CutIntoCells || step == Step::SpreadSeeds;
    std::optional<PerChannel> value = m_Tile.BlankValue(m_Windows, m_Model);
    const bool                isEmpty = value && std::isnan((*value)[0]);
    if (!value || (mayChange && !isEmpty))
    {
      return std::nullopt;
    }
    const std::optional<uint64_t> origin =
      isEmpty || !m_Order.previous.pieces
        ? KeyOf(SignatureOf(value->size(), [&](int channel) { return (*value)[channel]; }))
        : current.SoleRegion(m_Tile);
    if (!origin)
    {
      return std::nullopt;
    }
    m_Finder.TakeBlank(m_Tile, m_Grid, m_Model, *value, *origin);
    const bool reclassifies = step == Step::Reclassify || step == Step::ReclassifyAndPurify;
    if (reclassifies && !isEmpty && !FitsBest(m_Finder.Result().graph.regions.front()))
    {
      return std::nullopt;
    }
    return value;
  }

  bool
  FitsBest(const Region & piece) const
  {
    const auto misfit = [&](const Level & level) {
      return level.mean.Sum([&](int channel) { return m_Model.law.Misfit(piece.fit.level[channel], level, channel); });
    };
    return std::none_of(m_Order.levels.begin(), m_Order.levels.end(), [&](const Level & level) {
      return misfit(level) < misfit(m_Order.levels[piece.origin]);
    });
  }

  void
  Unpack()
  {
    m_Tile.Unpack(m_Windows, m_Model);
    if (m_Model.weighsSlopes && !m_Tile.isFlat)
    {
      m_SlopeWeights.Apply(m_Tile, m_Model);
    }
    else
    {
      // Unless this pass weighs other tiles, their ones are still there.
      const bool isWeighed = m_Model.weighsSlopes || m_Order.step == Step::ReclassifyAndPurify;
      for (std::vector<float> * weights : { &m_Tile.weights, &m_Tile.faceWeights })
      {
        weights->resize(isWeighed ? 0 : weights->size());
        weights->resize(m_Tile.Size(), 1.0F);
      }
    }
  }

  void
  TakeStep(const CurrentLabels & current)
  {
    Tile & tile = m_Tile;
    switch (m_Order.step)
    {
      case Step::ReadLabels:
        ReadLabels();
        break;
      case Step::FindFlatAreas:
        tile.Label(
          [signatures = tile.Signatures()](const Coordinates &, int pixel) { return KeyOf(signatures[pixel]); });
        break;
      case Step::LayBlocks:
        tile.Label([&](const Coordinates & position, int) { return BlockOf(position, m_Grid, m_Order.blocks); });
        break;
      case Step::CutIntoBlocks:
        current.Paint(tile);
        tile.Label([&](const Coordinates & position, int pixel) {
          return tile.origins[tile.labels[pixel]] +
                 m_Order.levels.size() * (1 + BlockOf(position, m_Grid, m_Order.blocks));
        });
        break;
      case Step::FusePixels:
        m_Fusion.Apply(tile, m_Model.law, m_Order.prices, m_Order.fusionShare);
        break;
      case Step::Refine:
      case Step::RefineAndSplit:
        current.Paint(tile);
        BeginRefinement();
        m_Refinement.MoveBoundaries();
        if (m_Order.step == Step::RefineAndSplit && !tile.isFlat)
        {
          m_Split.Apply(tile, m_Model.law, m_Order.prices, m_Refinement);
        }
        break;
      case Step::Reclassify:
      case Step::ReclassifyAndPurify:
        current.Paint(tile);
        for (uint64_t origin = 0; origin < m_Order.levels.size(); ++origin)
        {
          tile.LabelFor(origin);
        }
        BeginRefinement();
        m_Refinement.Reassign();
        if (m_Order.step == Step::ReclassifyAndPurify && !tile.isFlat)
        {
          WeighByPurity(tile, m_Model);
        }
        break;
      case Step::CutIntoAtoms:
        m_Atoms.Cut(tile, m_Grid, m_Model, m_Order.previous);
        break;
      case Step::CutIntoCells:
        current.Paint(tile);
        CutIntoCells(tile, m_Grid);
        break;
      case Step::SpreadSeeds:
        SpreadSeeds(tile, m_Windows.labels, m_Order.previous);
        break;
      case Step::Survey:
      case Step::FindMarks:
        break;
    }
  }

  void
  ReadLabels()
  {
    std::vector<uint64_t> keys(m_Tile.Size());
    m_Windows.labels.ForEachRow(m_Tile.box, [&](const Coordinates & start, const auto * labels) {
      std::transform(
        labels, labels + m_Tile.box.Extent(0), &keys[m_Tile.Index(start)], [](auto label) { return KeyOf(label); });
    });
    m_Tile.Label([&](const Coordinates &, int pixel) { return keys[pixel]; });
  }

  void
  BeginRefinement()
  {
    std::vector<Level> levels;
    levels.reserve(m_Tile.origins.size());
    for (const uint64_t region : m_Tile.origins)
    {
      levels.push_back(m_Order.levels[region]);
    }
    m_Refinement.Begin(m_Tile, m_Model.law, m_Order.prices, std::move(levels));
  }

  const Order &      m_Order;
  const ImageModel & m_Model;
  const Grid &       m_Grid;
  const Windows &    m_Windows;
  Tile               m_Tile;
  SlopeWeights       m_SlopeWeights;
  TileFusion         m_Fusion;
  Refinement         m_Refinement;
  Split              m_Split;
  Atoms              m_Atoms;
  PieceFinder        m_Finder;
};
} // namespace

Outcome
CarryOut(const Order & order, std::vector<size_t> tiles, Scheduler & scheduler)
{
  const Windows &                        windows = scheduler.GetWindows();
  std::vector<std::optional<TileWorker>> workers(scheduler.NumberOfWorkers());
  Surveyor                               surveyor(order.questions);
  Outcome                                outcome;
  outcome.tiles.resize(order.step == Step::Survey ? 0 : order.lattice.NumberOfTiles());
  scheduler.Pass(order.lattice, std::move(tiles), order.Reads(), [&](size_t tile, unsigned int thread) {
    TileWorker & worker = workers[thread] ? *workers[thread] : workers[thread].emplace(order, windows);
    if (order.step == Step::Survey)
    {
      worker.Survey(tile, surveyor);
    }
    else if (order.step == Step::FindMarks)
    {
      outcome.tiles[tile].marks =
        FindMarks(windows.labels, order.lattice.TileBox(tile), order.previous.pieces->runs[tile]);
    }
    else
    {
      outcome.tiles[tile] = worker.Relabel(tile, outcome.tiles);
    }
  });
  outcome.survey = surveyor.Result();
  return outcome;
}
} // namespace itk::icseg
