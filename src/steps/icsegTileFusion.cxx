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
TileFusion::Apply(Tile & tile, const NoiseLaw & law, const Prices & prices)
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
  for (int freedom = 0; freedom < MostParts; ++freedom)
  {
    m_DevianceLimits[freedom + 1] = prices.variance * (freedom + PurityLimit * std::sqrt(2 * freedom)) / 2;
  }

  Cell whole{ tile.Index(tile.box.begin), 0, { 1, 1, 1 } };
  for (const Tile::Axis & axis : tile.axes)
  {
    whole.extent[axis.index] = static_cast<int>(tile.box.Extent(axis.index));
    m_Strides[axis.index] = axis.stride;
  }

  ForEachPart(whole, LargestSides[tile.axes.size()], [this](const Cell & cell) {
    if (Examine(cell).weight > 0)
    {
      Keep(cell);
    }
  });
  LinkCells();

  const Grouping groups = Fuse(m_Graph, law, prices);
  tile.origins.assign(groups.count, 0);
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

Fit
TileFusion::Examine(const Cell & cell)
{
  // Pixels count in full here. At their low weights, thin anatomy would pass for noise.
  std::array<Fit, MostParts> parts;
  size_t                     count = 0;
  if (cell.side == 2)
  {
    ForEachPart(cell, 1, [&](const Cell & pixel) {
      parts[count++] = { static_cast<double>(m_Tile->movable[pixel.corner]), m_Tile->statistics[pixel.corner] };
    });
  }
  else
  {
    ForEachPart(cell, cell.side / 2, [&](const Cell & part) { parts[count++] = Examine(part); });
  }

  Fit  fit;
  bool arePure = true;
  for (size_t part = 0; part < count; ++part)
  {
    arePure &= parts[part].weight > 0;
    fit.weight += parts[part].weight;
    fit.level += parts[part].weight * parts[part].level;
  }
  if (arePure)
  {
    fit.level /= fit.weight;
    double deviance = 0.0;
    for (size_t part = 0; part < count; ++part)
    {
      deviance += parts[part].weight * m_Law.Deviance(parts[part].level, fit.level);
    }
    if (deviance <= m_DevianceLimits[count])
    {
      return fit;
    }
  }
  count = 0;
  ForEachPart(cell, cell.side / 2, [&](const Cell & part) {
    if (parts[count++].weight > 0)
    {
      Keep(part);
    }
  });
  return {};
}

void
TileFusion::Keep(const Cell & cell)
{
  // Summing about the first pixel keeps the level of a flat cell exact.
  Tile &       tile = *m_Tile;
  const auto   label = static_cast<int32_t>(m_Cells.size());
  const double first = tile.statistics[cell.corner];
  double       weight = 0.0;
  double       sum = 0.0;
  ForEachPart(cell, 1, [&](const Cell & pixel) {
    tile.labels[pixel.corner] = label;
    weight += tile.weights[pixel.corner];
    sum += tile.weights[pixel.corner] * (tile.statistics[pixel.corner] - first);
  });
  m_Cells.push_back(cell);
  m_Graph.fits.push_back({ weight, first + sum / weight });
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
