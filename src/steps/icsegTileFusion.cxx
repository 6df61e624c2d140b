#include "steps/icsegTileFusion.h"

namespace itk::icseg
{

namespace
{
/** By dimension. Cells grow to 64 pixels, at which the noise in their mean is an eighth of a pixel's. */
constexpr std::array<int, NumberOfAxes + 1> LargestSides{ 2, 64, 8, 4 };

/** A cell is impure when its deviance is this many standard deviations above what noise gives. */
constexpr double PurityLimit = 3.0;

constexpr int MostParts = 1 << NumberOfAxes;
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
  m_Graph.links.clear();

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
  // Pixels count in full here. At their low weights, thin anatomy would pass for noise.
  const ptrdiff_t                                                   channels = m_Tile->numberOfStatistics;
  std::array<double, MostParts>                                     weights;
  std::array<double, size_t{ MaximumNumberOfChannels } * MostParts> partLevels;
  size_t                                                            count = 0;
  if (cell.side == 2)
  {
    std::array<int, MostParts> pixels;
    ForEachPart(cell, 1, [&](const Cell & pixel) {
      pixels[count] = pixel.corner;
      weights[count++] = m_Tile->movable[pixel.corner];
    });
    for (int channel = 0; channel < channels; ++channel)
    {
      for (size_t part = 0; part < count; ++part)
      {
        partLevels[ptrdiff_t{ channel } * MostParts + part] = m_Tile->Statistics(channel)[pixels[part]];
      }
    }
  }
  else
  {
    ForEachPart(cell, cell.side / 2, [&](const Cell & part) {
      weights[count] = Examine(part, &partLevels[count]);
      ++count;
    });
  }

  double weight = 0.0;
  bool   arePure = true;
  for (size_t part = 0; part < count; ++part)
  {
    arePure &= weights[part] > 0;
    weight += weights[part];
  }
  double deviance = 0.0;
  for (ptrdiff_t channel = 0; arePure && channel < channels; ++channel)
  {
    const double * parts = &partLevels[channel * MostParts];
    const double   level = std::inner_product(parts, parts + count, weights.begin(), 0.0) / weight;
    for (size_t part = 0; part < count; ++part)
    {
      deviance += weights[part] * m_Law.Deviance(parts[part], level);
    }
    levels[channel * MostParts] = level;
  }
  if (arePure && deviance <= m_DevianceLimits[count])
  {
    return weight;
  }
  count = 0;
  ForEachPart(cell, cell.side / 2, [&](const Cell & part) {
    if (weights[count++] > 0)
    {
      Keep(part);
    }
  });
  return 0.0;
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

void
TileFusion::LinkCells()
{
  // Two cells touch along one whole side of the smaller, which therefore records the link. Of equals, the first does.
  const Tile & tile = *m_Tile;
  for (uint32_t label = 0; label < m_Cells.size(); ++label)
  {
    const Cell & cell = m_Cells[label];
    for (const Tile::Axis & axis : tile.axes)
    {
      const auto link = [&](int corner, int step, int smallestSide) {
        const int32_t other = tile.labels[corner + step];
        if (other == Tile::NoLabel || m_Cells[other].side < smallestSide)
        {
          return;
        }
        const auto faceAt = [&](int pixel) { return tile.FaceWeight(pixel, pixel + step, axis); };
        float      boundary = 0.0F;
        if (cell.side == 1) // Most are, and the loops would cost more than the sum.
        {
          boundary = faceAt(corner);
        }
        else
        {
          Cell face{ corner, cell.side, cell.extent };
          face.extent[axis.index] = 1;
          ForEachPart(face, 1, [&](const Cell & pixel) { boundary += faceAt(pixel.corner); });
        }
        m_Graph.links.push_back({ label, static_cast<uint32_t>(other), boundary });
      };
      link(cell.corner, -axis.stride, cell.side + 1);
      link(cell.corner + (cell.extent[axis.index] - 1) * axis.stride, axis.stride, cell.side);
    }
  }
}
} // namespace itk::icseg
