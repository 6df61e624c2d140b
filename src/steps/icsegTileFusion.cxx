#include "steps/icsegTileFusion.h"

namespace itk::icseg
{

namespace
{
/** By dimension. Cells grow to 64 pixels, at which the noise in their mean is an eighth of a pixel's. */
constexpr std::array<int, NumberOfAxes + 1> LargestSides{ 2, 64, 8, 4 };

/** A cell is impure when its deviance is this many standard deviations above what noise gives. */
constexpr double PurityLimit = 3.0;

/** A bit for each axis along which a cell of side 2 is whole. */
size_t
ShapeOf(const std::array<int, NumberOfAxes> & extent)
{
  return (extent[0] - 1) + 2 * (extent[1] - 1) + 4 * (extent[2] - 1);
}
} // namespace

template <typename TVisitor>
void
TileFusion::ForEachPart(const Cell & cell, int side, TVisitor && visit) const
{
  const auto [width, height, depth] = cell.extent;
  for (int z = 0; z < depth; z += side)
  {
    for (int y = 0; y < height; y += side)
    {
      for (int x = 0; x < width; x += side)
      {
        visit(Cell{ cell.corner + x + y * m_Strides[1] + z * m_Strides[2],
                    side,
                    { std::min(side, width - x), std::min(side, height - y), std::min(side, depth - z) } });
      }
    }
  }
}

void
TileFusion::Apply(Tile & tile, const NoiseLaw & law, const Prices & prices, double share)
{
  if (tile.isFlat)
  {
    const int32_t label = tile.AddLabel(0);
    tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = label; });
    return;
  }
  m_Tile = &tile;
  m_Law = law;
  m_Cells.clear();
  m_Graph.fits.clear();
  m_Graph.fits.reserve(tile.box.NumberOfPixels());

  // Twice the deviance over the variance is chi-squared.
  m_DevianceLimits.resize(MostParts + 1);
  for (int parts = 1; parts <= MostParts; ++parts)
  {
    const int freedom = (parts - 1) * tile.numberOfStatistics;
    m_DevianceLimits[parts] = prices.variance * (freedom + PurityLimit * std::sqrt(2 * freedom)) / 2;
  }

  Cell whole{ tile.Index(tile.box.begin), 0, { 1, 1, 1 } };
  for (const Tile::Axis & axis : tile.axes)
  {
    whole.extent[axis.index] = static_cast<int>(tile.box.Extent(axis.index));
    m_Strides[axis.index] = axis.stride;
  }

  for (int shape = 0; shape < MostParts; ++shape)
  {
    Block & block = m_Blocks[shape] = {};
    ForEachPart(Cell{ 0, 2, { 1 + shape % 2, 1 + shape / 2 % 2, 1 + shape / 4 } }, 1, [&](const Cell & pixel) {
      block.offsets[block.count++] = pixel.corner;
    });
  }

  ForEachPart(whole, LargestSides[tile.axes.size()], [this](const Cell & cell) {
    std::array<double, size_t{ MaximumNumberOfChannels } * MostParts> levels;
    if (Examine(cell, levels.data()) > 0)
    {
      Keep(cell);
    }
  });
  LinkCells();

  const Grouping groups = FuseUpTo(share, std::move(m_Graph), law, prices);
  tile.origins.assign(groups.count, 0);
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

double
TileFusion::Examine(const Cell & cell, double * levels)
{
  if (cell.side == 2)
  {
    return ExaminePixels(cell, levels);
  }
  Parts  parts;
  size_t count = 0;
  ForEachPart(cell, cell.side / 2, [&](const Cell & part) {
    parts.weights[count] = Examine(part, &parts.levels[count]);
    ++count;
  });
  if (const double weight = WeightIfPure(parts, count, levels); weight > 0)
  {
    return weight;
  }
  count = 0;
  ForEachPart(cell, cell.side / 2, [&](const Cell & part) {
    if (parts.weights[count++] > 0)
    {
      Keep(part);
    }
  });
  return 0.0;
}

double
TileFusion::ExaminePixels(const Cell & cell, double * levels)
{
  // Pixels count in full here. At their low weights, thin anatomy would pass for noise.
  const Block & block = m_Blocks[ShapeOf(cell.extent)];
  Parts         parts;
  for (size_t part = 0; part < MostParts; ++part)
  {
    parts.weights[part] = m_Tile->movable[cell.corner + block.offsets[part]];
  }
  for (ptrdiff_t channel = 0; channel < m_Tile->numberOfStatistics; ++channel)
  {
    const double * statistics = m_Tile->Statistics(static_cast<int>(channel)) + cell.corner;
    std::transform(block.offsets.begin(), block.offsets.end(), &parts.levels[channel * MostParts], [&](int offset) {
      return statistics[offset];
    });
  }
  // With the usual count as a constant, the compiler makes straight code.
  const double weight =
    block.count == MostParts ? WeightIfPure(parts, MostParts, levels) : WeightIfPure(parts, block.count, levels);
  for (size_t part = 0; weight == 0 && part < block.count; ++part)
  {
    if (parts.weights[part] > 0)
    {
      KeepPixel(cell.corner + block.offsets[part]);
    }
  }
  return weight;
}

inline double
TileFusion::WeightIfPure(const Parts & parts, size_t count, double * levels) const
{
  double weight = 0.0;
  bool   arePure = true;
  for (size_t part = 0; part < count; ++part)
  {
    arePure &= parts.weights[part] > 0;
    weight += parts.weights[part];
  }
  double deviance = 0.0;
  for (ptrdiff_t channel = 0; arePure && channel < m_Tile->numberOfStatistics; ++channel)
  {
    const double * own = &parts.levels[channel * MostParts];
    const double   level = std::inner_product(own, own + count, parts.weights.begin(), 0.0) / weight;
    for (size_t part = 0; part < count; ++part)
    {
      deviance += parts.weights[part] * m_Law.Deviance(own[part], level);
    }
    levels[channel * MostParts] = level;
  }
  return arePure && deviance <= m_DevianceLimits[count] ? weight : 0.0;
}

void
TileFusion::Keep(const Cell & cell)
{
  Tile &     tile = *m_Tile;
  const auto label = static_cast<int32_t>(m_Cells.size());
  Fit        fit{ 0.0, PerChannel::Zeros(tile.numberOfStatistics) };
  fit.level.ForEach([&](int channel) {
    // Summing about the first pixel keeps the level of a flat cell exact.
    const double * statistics = tile.Statistics(channel);
    const double   first = statistics[cell.corner];
    double         weight = 0.0;
    double         sum = 0.0;
    ForEachPart(cell, 1, [&](const Cell & pixel) {
      tile.labels[pixel.corner] = label;
      weight += tile.weights[pixel.corner];
      sum += tile.weights[pixel.corner] * (statistics[pixel.corner] - first);
    });
    fit.weight = weight;
    fit.level[channel] = first + sum / weight;
  });
  m_Cells.push_back(cell);
  m_Graph.fits.push_back(std::move(fit));
}

inline void
TileFusion::KeepPixel(int pixel)
{
  Tile & tile = *m_Tile;
  tile.labels[pixel] = static_cast<int32_t>(m_Cells.size());
  m_Cells.emplace_back() = { pixel, 1, { 1, 1, 1 } };
  Fit & fit = m_Graph.fits.emplace_back();
  fit.weight = tile.weights[pixel];
  fit.level = PerChannel::From(tile.numberOfStatistics, [&](int channel) { return tile.Statistics(channel)[pixel]; });
}

void
TileFusion::LinkCells()
{
  const Tile &         tile = *m_Tile;
  std::vector<uint8_t> sides(m_Cells.size() + 1); // The first stands for no cell.
  std::transform(m_Cells.begin(), m_Cells.end(), sides.begin() + 1, [](const Cell & cell) { return cell.side; });
  m_Links.resize(std::max(m_Links.size(), m_Cells.size() * NumberOfSides));
  FusionGraph::Link * next = m_Links.data();

  // Two cells touch along one whole side of the smaller, which therefore records the link. Of equals, the first does.
  for (uint32_t label = 0; label < m_Cells.size(); ++label)
  {
    const Cell cell = m_Cells[label];
    for (const Tile::Axis axis : tile.axes)
    {
      const auto link = [&](int corner, int step, int smallestSide) {
        const int32_t other = tile.labels[corner + step];
        const bool    isLink = sides[other + 1] >= smallestSide;
        float         boundary = 0.0F;
        if (cell.side == 1) // Most are, and a test would cost more than the face.
        {
          boundary = tile.FaceWeight(corner, corner + step, axis);
        }
        else if (isLink)
        {
          boundary = SideWeight(cell, corner, step, axis);
        }
        *next = { label, static_cast<uint32_t>(other), boundary };
        next += isLink;
      };
      link(cell.corner, -axis.stride, cell.side + 1);
      link(cell.corner + (cell.extent[axis.index] - 1) * axis.stride, axis.stride, cell.side);
    }
  }
  m_Graph.links.assign(m_Links.data(), next);
}

float
TileFusion::SideWeight(Cell cell, int corner, int step, const Tile::Axis & axis) const
{
  cell.corner = corner;
  cell.extent[axis.index] = 1;
  float weight = 0.0F;
  ForEachPart(
    cell, 1, [&](const Cell & pixel) { weight += m_Tile->FaceWeight(pixel.corner, pixel.corner + step, axis); });
  return weight;
}
} // namespace itk::icseg
