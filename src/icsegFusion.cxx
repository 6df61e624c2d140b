#include "icsegFusion.h"

namespace itk::icseg
{
namespace
{
/** Low enough that the first rounds join only what differs by far less than the noise. */
constexpr double FirstThreshold = 0.03;
constexpr double ThresholdGrowth = 1.6;

/** Cells grow to this many pixels, at which the noise in their mean is an eighth of a pixel's. */
constexpr int LargestCell = 64;

/** A cell is impure when its deviance is this many standard deviations above what noise gives. */
constexpr double PurityLimit = 3.0;

class GraphFusion
{
public:
  GraphFusion(const std::vector<Region> & regions,
              std::vector<Edge>           edges,
              const NoiseLaw &            law,
              const Prices &              prices,
              std::vector<bool>           anchored)
    : m_Edges(std::move(edges))
    , m_Anchored(std::move(anchored))
    , m_Law(law)
    , m_Prices(prices)
    , m_Groups(DisjointSets(regions.size()).Groups())
  {
    for (const Region & region : regions)
    {
      m_Fits.push_back(region.fit);
    }
  }

  Grouping
  Run()
  {
    double threshold = FirstThreshold;
    for (double lowest = ChoosePartners(); lowest < 1; lowest = ChoosePartners())
    {
      while (threshold <= lowest)
      {
        threshold *= ThresholdGrowth;
      }
      Contract(JoinPartners(std::min(threshold, 1.0)));
      threshold = std::min(threshold * ThresholdGrowth, 1.0);
    }
    return std::move(m_Groups);
  }

private:
  struct Choice
  {
    double ratio{ 1.0 };
    size_t edge{};
  };

  double
  Ratio(uint32_t a, uint32_t b, double boundary) const
  {
    if (!m_Anchored.empty() && m_Anchored[a] && m_Anchored[b])
    {
      return 1.0;
    }
    return m_Fits[a].MergeDeviance(m_Fits[b], m_Law) / (m_Prices.face * boundary + m_Prices.region);
  }

  /** Returns the lowest ratio of all. */
  double
  ChoosePartners()
  {
    m_Choices.assign(m_Fits.size(), {});
    double lowest = 1.0;
    for (size_t index = 0; index < m_Edges.size(); ++index)
    {
      const Edge & edge = m_Edges[index];
      const double ratio = Ratio(edge.a, edge.b, edge.boundary);
      lowest = std::min(lowest, ratio);
      for (const uint32_t end : { edge.a, edge.b })
      {
        Choice & choice = m_Choices[end];
        choice.edge = ratio < choice.ratio ? index : choice.edge;
        choice.ratio = std::min(choice.ratio, ratio);
      }
    }
    return lowest;
  }

  Grouping
  JoinPartners(double threshold)
  {
    DisjointSets sets(m_Fits.size());
    for (const Choice & choice : m_Choices)
    {
      if (choice.ratio >= threshold)
      {
        continue;
      }
      // Either end may have grown in this round. The old boundary is then too short, which errs towards waiting.
      const Edge &   edge = m_Edges[choice.edge];
      const uint32_t a = sets.Find(edge.a);
      const uint32_t b = sets.Find(edge.b);
      if (a != b && Ratio(a, b, edge.boundary) < threshold)
      {
        m_Fits[std::min(a, b)].Absorb(m_Fits[std::max(a, b)]);
        if (!m_Anchored.empty())
        {
          m_Anchored[std::min(a, b)] = m_Anchored[a] || m_Anchored[b];
        }
        sets.Unite(a, b);
      }
    }
    return sets.Groups();
  }

  void
  Contract(const Grouping & round)
  {
    // A group's sums are with its lowest member, and groups are numbered in that order.
    uint32_t next = 0;
    for (size_t node = 0; node < m_Fits.size(); ++node)
    {
      if (round.groupOf[node] == next)
      {
        m_Fits[next] = m_Fits[node];
        if (!m_Anchored.empty())
        {
          m_Anchored[next] = m_Anchored[node];
        }
        ++next;
      }
    }
    m_Fits.resize(round.count);
    ContractEdges(m_Edges, round, m_Scratch);
    m_Groups.Regroup(round);
  }

  std::vector<Fit>    m_Fits;
  std::vector<Edge>   m_Edges;
  std::vector<Edge>   m_Scratch;
  std::vector<Choice> m_Choices;
  std::vector<bool>   m_Anchored;
  NoiseLaw            m_Law;
  Prices              m_Prices;
  Grouping            m_Groups;
};

/** The cells of a tile after `level` halvings. */
Box
CellsAt(const Box & tile, int level)
{
  Box cells;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    cells.end[axis] = ((tile.Extent(axis) - 1) >> level) + 1;
  }
  return cells;
}

Coordinates
Halved(const Coordinates & cell)
{
  return { cell[0] / 2, cell[1] / 2, cell[2] / 2 };
}
} // namespace

Grouping
Fuse(const std::vector<Region> & regions,
     std::vector<Edge>           edges,
     const NoiseLaw &            law,
     const Prices &              prices,
     std::vector<bool>           anchored)
{
  return GraphFusion(regions, std::move(edges), law, prices, std::move(anchored)).Run();
}

void
TileFusion::Apply(Tile & tile, const Grid & grid, const NoiseLaw & law, const Prices & prices)
{
  if (tile.isFlat)
  {
    const int32_t label = tile.AddLabel(0);
    tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = label; });
    return;
  }
  LabelPureCells(tile, law, prices.variance);
  m_Finder.Find(tile, grid, law);
  const RegionGraph & graph = m_Finder.Result().graph;
  const Grouping      groups = Fuse(graph.regions, graph.edges, law, prices);
  tile.origins.assign(groups.count, 0);
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

void
TileFusion::LabelPureCells(Tile & tile, const NoiseLaw & law, double variance)
{
  const int dimension = static_cast<int>(tile.axes.size());
  int       levels = 1;
  while (1 << (dimension * levels) < LargestCell)
  {
    ++levels;
  }
  m_Pyramid.resize(levels + 1);

  // Calls visit(index of the pixel or cell, its parent) for everything one level below.
  const auto forEachChild = [&](int level, auto && visit) {
    const Box children = CellsAt(tile.box, level - 1);
    const Box parents = CellsAt(tile.box, level);
    children.ForEachRow([&](const Coordinates & start) {
      const auto first = static_cast<int>(
        level > 1 ? children.Offset(start)
                  : tile.Index({ tile.box.begin[0], tile.box.begin[1] + start[1], tile.box.begin[2] + start[2] }));
      Cell * row = &m_Pyramid[level][parents.Offset(Halved(start))];
      for (int x = 0; x < children.end[0]; ++x)
      {
        visit(first + x, row[x / 2]);
      }
    });
  };

  // Pixels count in full here. At their low weights, thin anatomy would pass for noise.
  for (int level = 1; level <= levels; ++level)
  {
    m_Pyramid[level].assign(CellsAt(tile.box, level).NumberOfPixels(), {});
    const auto fitOf = [&](int child) {
      return level > 1 ? m_Pyramid[level - 1][child].fit : Fit{ 1.0, tile.statistics[child] };
    };
    forEachChild(level, [&](int child, Cell & cell) {
      const Fit fit = fitOf(child);
      cell.isPure = cell.isPure && (level > 1 ? m_Pyramid[level - 1][child].isPure : tile.movable[child] != 0);
      cell.fit.weight += fit.weight;
      cell.fit.level += fit.weight * fit.level;
      ++cell.children;
    });
    for (Cell & cell : m_Pyramid[level])
    {
      cell.fit.level /= cell.fit.weight;
    }
    forEachChild(level, [&](int child, Cell & cell) {
      const Fit fit = fitOf(child);
      cell.deviance += fit.weight * law.Deviance(fit.level, cell.fit.level);
    });
    for (Cell & cell : m_Pyramid[level])
    {
      // Twice the deviance over the variance is chi-squared.
      const double freedom = cell.children - 1;
      cell.isPure = cell.isPure && 2 * cell.deviance <= variance * (freedom + PurityLimit * std::sqrt(2 * freedom));
    }
  }

  for (int level = levels; level >= 1; --level)
  {
    for (Cell & cell : m_Pyramid[level])
    {
      cell.label = cell.isPure && cell.label == Tile::NoLabel ? tile.AddLabel(0) : cell.label;
    }
    forEachChild(level, [&](int child, const Cell & cell) {
      if (level > 1)
      {
        m_Pyramid[level - 1][child].label = cell.label;
      }
      else if (tile.movable[child])
      {
        tile.labels[child] = cell.isPure ? cell.label : tile.AddLabel(0);
      }
    });
  }
}
} // namespace itk::icseg
