/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "regions/icsegTileFusion.h"

namespace itk::icseg
{

namespace
{
/** By dimension. Cells grow to 64 pixels, at which the noise in their mean is an eighth of a pixel's. */
constexpr std::array<int, NumberOfAxes + 1> LargestSides{ 4, 64, 8, 4 };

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

  law.Specialise(tile.numberOfStatistics, [&](const auto & known) {
    ForEachPart(whole, LargestSides[tile.axes.size()], [&](const Cell & cell) {
      std::array<double, size_t{ MaximumNumberOfChannels } * MostParts> levels;
      if (Examine(cell, known, levels.data()) > 0)
      {
        Keep(cell);
      }
    });
  });
  LinkCells();

  const Grouping groups = FuseUpTo(share, std::move(m_Graph), law, prices);
  tile.origins.assign(groups.count, 0);
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

template <typename TLaw>
double
TileFusion::Examine(const Cell & cell, const TLaw & law, double * levels)
{
  const int                   side = cell.side / 2;
  std::array<Cell, MostParts> cells;
  Parts                       parts;
  size_t                      count = 0;
  ForEachPart(cell, side, [&](const Cell & part) { cells[count++] = part; });

  // Nothing in this loop hangs on an earlier part's answer, so the processor works on several at once.
  for (size_t part = 0; part < count; ++part)
  {
    parts.weights[part] =
      side == 2 ? ExaminePixels(cells[part], law, &parts.levels[part]) : Examine(cells[part], law, &parts.levels[part]);
  }
  if (const double weight = WeightIfPure(parts, count, law, levels); weight > 0)
  {
    return weight;
  }
  for (size_t part = 0; side == 2 && part < count; ++part)
  {
    if (parts.weights[part] == 0)
    {
      KeepPixels(cells[part]);
    }
  }
  for (size_t part = 0; part < count; ++part)
  {
    if (parts.weights[part] > 0)
    {
      Keep(cells[part]);
    }
  }
  return 0.0;
}

template <typename TLaw>
inline double
TileFusion::ExaminePixels(const Cell & cell, const TLaw & law, double * levels) const
{
  // Pixels count in full here. At their low weights, thin anatomy would pass for noise.
  const Block & block = m_Blocks[ShapeOf(cell.extent)];
  Parts         parts;
  uint8_t       areInside = 1;
  for (const int offset : block.offsets)
  {
    areInside &= m_Tile->movable[cell.corner + offset];
  }
  parts.weights.fill(1.0);
  for (ptrdiff_t channel = 0; channel < law.Channels(m_Tile->numberOfStatistics); ++channel)
  {
    const double * statistics = m_Tile->Statistics(static_cast<int>(channel)) + cell.corner;
    std::transform(block.offsets.begin(), block.offsets.end(), &parts.levels[channel * MostParts], [&](int offset) {
      return statistics[offset];
    });
  }
  // With the usual count as a constant, the compiler makes straight code.
  return areInside * (block.count == MostParts ? WeightIfPure(parts, MostParts, law, levels)
                                               : WeightIfPure(parts, block.count, law, levels));
}

template <typename TLaw>
inline double
TileFusion::WeightIfPure(const Parts & parts, size_t count, const TLaw & law, double * levels) const
{
  double weight = 0.0;
  bool   arePure = true;
  for (size_t part = 0; part < count; ++part)
  {
    arePure &= parts.weights[part] > 0;
    weight += parts.weights[part];
  }
  double deviance = 0.0;
  for (ptrdiff_t channel = 0; arePure && channel < law.Channels(m_Tile->numberOfStatistics); ++channel)
  {
    const double * own = &parts.levels[channel * MostParts];
    const double   level = std::inner_product(own, own + count, parts.weights.begin(), 0.0) / weight;
    for (size_t part = 0; part < count; ++part)
    {
      deviance += parts.weights[part] * law.Deviance(own[part], level);
    }
    levels[channel * MostParts] = level;
  }
  return weight * (arePure & (deviance <= m_DevianceLimits[count]));
}

template <typename TVisitor>
void
TileFusion::ForEachPixel(const Cell & cell, TVisitor && visit) const
{
  if (cell.side > 2)
  {
    ForEachPart(cell, 1, [&](const Cell & pixel) { visit(pixel.corner); });
    return;
  }
  const Block & block = m_Blocks[ShapeOf(cell.extent)];
  std::for_each_n(block.offsets.begin(), block.count, [&](int offset) { visit(cell.corner + offset); });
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
    ForEachPixel(cell, [&](int pixel) {
      tile.labels[pixel] = label;
      weight += tile.weights[pixel];
      sum += tile.weights[pixel] * (statistics[pixel] - first);
    });
    fit.weight = weight;
    fit.level[channel] = first + sum / weight;
  });
  m_Cells.push_back(cell);
  m_Graph.fits.push_back(std::move(fit));
}

void
TileFusion::KeepPixels(const Cell & cell)
{
  Tile & tile = *m_Tile;
  ForEachPixel(cell, [&](int pixel) {
    if (tile.movable[pixel])
    {
      tile.labels[pixel] = static_cast<int32_t>(m_Cells.size());
      m_Cells.emplace_back() = { pixel, 1, { 1, 1, 1 } };
      Fit & fit = m_Graph.fits.emplace_back();
      fit.weight = tile.weights[pixel];
      fit.level =
        PerChannel::From(tile.numberOfStatistics, [&](int channel) { return tile.Statistics(channel)[pixel]; });
    }
  });
}

void
TileFusion::LinkCells()
{
  const Tile &         tile = *m_Tile;
  const int32_t *      labels = tile.labels.data();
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
      if (cell.side == 1) // Most are, and a test would cost more than the face.
      {
        const int32_t before = labels[cell.corner - axis.stride];
        const int32_t after = labels[cell.corner + axis.stride];
        *next = { label, static_cast<uint32_t>(before), tile.FaceWeight(cell.corner, cell.corner - axis.stride, axis) };
        next += sides[before + 1] > 1;
        *next = { label, static_cast<uint32_t>(after), tile.FaceWeight(cell.corner, cell.corner + axis.stride, axis) };
        next += after != Tile::NoLabel;
        continue;
      }
      const auto link = [&](int corner, int step, int smallestSide) {
        if (const int32_t other = labels[corner + step]; sides[other + 1] >= smallestSide)
        {
          *next++ = { label, static_cast<uint32_t>(other), SideWeight(cell, corner, step, axis) };
        }
      };
      link(cell.corner, -axis.stride, cell.side + 1);
      link(cell.corner + (cell.extent[axis.index] - 1) * axis.stride, axis.stride, cell.side);
    }
  }
  m_Graph.links.assign(m_Links.data(), next);
}

inline float
TileFusion::SideWeight(Cell cell, int corner, int step, const Tile::Axis & axis) const
{
  cell.corner = corner;
  cell.extent[axis.index] = 1;
  float weight = 0.0F;
  ForEachPixel(cell, [&](int pixel) { weight += m_Tile->FaceWeight(pixel, pixel + step, axis); });
  return weight;
}
} // namespace itk::icseg
