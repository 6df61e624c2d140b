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
#include "classes/icsegFractions.h"

#include "icsegParallelFor.h"
#include "method/icsegResult.h"

namespace itk::icseg
{
namespace
{
constexpr int CoreReach = Segmentation::FractionMargin - 1;

std::vector<int>
StepsWithin(const Tile & tile, const Grid & grid, int reach)
{
  std::vector<int> steps;
  grid.WithMargin({ {}, { 1, 1, 1 } }, reach).ForEachPixel([&](const Coordinates & offset) {
    steps.push_back(tile.Index(offset) - tile.Index({}));
  });
  return steps;
}

void
AddOnce(std::vector<int32_t> & kinds, int32_t kind)
{
  if (kind != Tile::NoLabel && std::find(kinds.begin(), kinds.end(), kind) == kinds.end())
  {
    kinds.push_back(kind);
  }
}
} // namespace

Fractions::Mix
Fractions::Project(const PerChannel & value, int32_t from, int32_t to) const
{
  const PerChannel & start = (*m_Levels)[from];
  const PerChannel & end = (*m_Levels)[to];
  const double       length = start.SquaredDistance(end);
  const double       along =
    value.Sum([&](int channel) { return (value[channel] - start[channel]) * (end[channel] - start[channel]); });
  const double share = length > 0 ? std::clamp(along / length, 0.0, 1.0) : 0.0;
  return { from, to, share, value.Sum([&](int channel) {
            return std::pow(value[channel] - start[channel] - share * (end[channel] - start[channel]), 2);
          }) };
}

bool
Fractions::IsAMix(int32_t kind) const
{
  constexpr double NearTheLine = 0.1;
  const auto       liesBetween = [&](int32_t from, int32_t to) {
    const Mix mix = Project((*m_Levels)[kind], from, to);
    return mix.share > 0 && mix.share < 1 &&
           mix.squaredMiss < NearTheLine * NearTheLine * (*m_Levels)[from].SquaredDistance((*m_Levels)[to]);
  };
  return std::any_of(m_Solid.begin(), m_Solid.end(), [&](int32_t from) {
    return std::any_of(m_Solid.begin(), m_Solid.end(), [&](int32_t to) { return liesBetween(from, to); });
  });
}

Fractions::Mix
Fractions::BestMix(const Tile & tile, int pixel)
{
  const int32_t own = tile.labels[pixel];
  m_Candidates.clear();
  for (const int step : m_Touching)
  {
    AddOnce(m_Candidates, tile.labels[pixel + step]);
  }
  if (m_Candidates.size() == 1)
  {
    return { own, own, 0.0, 0.0 };
  }

  m_Solid.clear();
  for (const int step : m_Nearby)
  {
    AddOnce(m_Solid, m_Cores[pixel + step]);
  }
  m_Candidates.erase(
    std::remove_if(m_Candidates.begin(), m_Candidates.end(), [this](int32_t kind) { return IsAMix(kind); }),
    m_Candidates.end());
  for (const int32_t kind : m_Solid)
  {
    AddOnce(m_Candidates, kind);
  }

  const bool       keepsOwn = std::count(m_Candidates.begin(), m_Candidates.end(), own) > 0;
  const PerChannel value =
    PerChannel::From(tile.numberOfStatistics, [&](int channel) { return tile.Statistics(channel)[pixel]; });
  const auto span = [this](const Mix & mix) { return (*m_Levels)[mix.from].SquaredDistance((*m_Levels)[mix.to]); };
  Mix        best{ own, own, 0.0, std::numeric_limits<double>::infinity() };
  for (const int32_t from : m_Candidates)
  {
    for (const int32_t to : m_Candidates)
    {
      // In one channel several pairs can fit exactly, and then the closest serves.
      constexpr double Preference = 1e-6;
      Mix              mix = Project(value, from, to);
      mix.squaredMiss += Preference * span(mix);
      best = (from == own || !keepsOwn) && mix.squaredMiss < best.squaredMiss ? mix : best;
    }
  }
  return best;
}

void
Fractions::Paint(Tile &                          tile,
                 const Grid &                    grid,
                 const Labelling &               classes,
                 const std::vector<PerChannel> & levels,
                 const Box &                     box,
                 float *                         output)
{
  m_Levels = &levels;
  m_Touching = StepsWithin(tile, grid, 1);
  m_Nearby = StepsWithin(tile, grid, CoreReach);
  classes.Paint(tile.padded, Tile::NoLabel, tile.labels.data());

  m_Cores = tile.labels;
  grid.WithMargin(tile.box, CoreReach).ForEachPixel([&](const Coordinates & position) {
    const int pixel = tile.Index(position);
    for (const Tile::Axis & axis : tile.axes)
    {
      for (const int32_t other : { tile.labels[pixel - axis.stride], tile.labels[pixel + axis.stride] })
      {
        m_Cores[pixel] = other == Tile::NoLabel || other == tile.labels[pixel] ? m_Cores[pixel] : Tile::NoLabel;
      }
    }
  });

  tile.box.ForEachPixel([&](const Coordinates & position) {
    if (const int pixel = tile.Index(position); tile.movable[pixel] && tile.labels[pixel] != Tile::NoLabel)
    {
      const Mix mix = BestMix(tile, pixel);
      float *   shares = output + box.Offset(position) * levels.size();
      shares[mix.to] = static_cast<float>(mix.share);
      shares[mix.from] = static_cast<float>(1 - mix.share);
    }
  });
}

void
Segmentation::PaintFractions(const Box & box, const Inputs & inputs, float * output, const Executor & executor) const
{
  if (!m_Pieces)
  {
    return;
  }
  if (!m_State || m_State->pureLevels.empty())
  {
    throw Error("Only classes have fractions.");
  }
  std::fill_n(output, box.NumberOfPixels() * m_Summary.regions.size(), 0.0F);
  Labelling classes{ m_Pieces, m_PlaceOfPiece };
  for (uint32_t & kind : classes.regionOfPiece)
  {
    --kind;
  }

  const Grid &    grid = inputs.grid;
  const int       axis = grid.SliceAxis();
  const Lattice & lattice = m_Pieces->lattice;
  Windows         windows(inputs, 0);
  for (Box layer = box; layer.begin[axis] < box.end[axis]; layer.begin[axis] = layer.end[axis])
  {
    layer.end[axis] = std::min(layer.begin[axis] + Lattice::TileSide(grid), box.end[axis]);
    windows.MoveTo(grid.WithMargin(layer, FractionMargin), true, false);
    const std::vector<size_t> tiles = lattice.TilesMeeting(layer);
    ParallelFor(executor, tiles.size(), [&](size_t index) {
      Tile tile;
      tile.MoveTo(lattice.TileBox(tiles[index]).Intersection(layer), grid, m_State->model, FractionMargin);
      tile.Unpack(windows, m_State->model);
      Fractions().Paint(tile, grid, classes, m_State->pureLevels, box, output);
    });
  }
}
} // namespace itk::icseg
