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
#include "steps/icsegSampling.h"

#include "fields/icsegFilters.h"

namespace itk::icseg
{

namespace
{
struct Wish
{
  int     octave;
  Pooling pooling;
};

/** Each tile pools its part of each wish. No cell lies in two tiles. */
struct Sampling : StepOf<Sampling, Step, PerTile<std::vector<Field>>>
{
  static constexpr std::string_view Name = "sample octaves";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(octaves, wishes);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 0 };
  }

  void
  Visit(const Turn & turn) override
  {
    for (const Wish & wish : wishes)
    {
      if (const Box part = wish.pooling.pixels.Intersection(turn.TileBox()); !part.Empty())
      {
        ResultsIn(turn.outcome)
          .tiles[turn.index]
          .push_back(octaves.Read(Pooling::Covering(part, wish.pooling.factors), turn.windows, turn.order.model));
      }
    }
  }

  Octaves           octaves;
  std::vector<Wish> wishes;
};

/** How much each tile's brightness varies. */
struct Scouting : StepOf<Scouting, Step, PerTile<double>>
{
  static constexpr std::string_view Name = "scout";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(octaves);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 0 };
  }

  void
  Visit(const Turn & turn) override
  {
    const Field field =
      octaves.Read(Pooling::Covering(turn.TileBox(), octaves.Factors(1)), turn.windows, turn.order.model);
    ResultsIn(turn.outcome).tiles[turn.index] = Variation(field);
  }

  Octaves octaves;
};

std::vector<Wish>
WishesFor(Sweeper & sweeper, const Order & order, const Octaves & octaves)
{
  constexpr size_t    Blocks = 4;
  constexpr int64_t   MostCells = 1 << 20;
  constexpr int64_t   FewestCells = 6;
  const Grid &        grid = sweeper.GetGrid();
  std::vector<double> variations;
  std::vector<Wish>   wishes;
  for (int octave = 0; octave == 0 || octaves.Factors(octave) != octaves.Factors(octave - 1); ++octave)
  {
    const Pooling whole = Pooling::Covering(grid.Whole(), octaves.Factors(octave));
    const Grid    cells = whole.Cells(grid.spacing);
    if (octave > 0 && *std::max_element(cells.size.begin(), cells.size.end()) < FewestCells)
    {
      break;
    }
    if (cells.Whole().NumberOfPixels() <= MostCells)
    {
      wishes.push_back({ octave, whole });
      continue;
    }
    if (variations.empty())
    {
      Scouting scouting;
      scouting.octaves = octaves;
      variations = Scouting::ResultsIn(sweeper.Pass(scouting, order)).tiles;
    }
    Coordinates sides = whole.factors;
    std::for_each(sides.begin(), sides.end(), [&](int64_t & side) {
      side *= grid.Dimension() == NumberOfAxes ? 64 : 4 * Lattice::TileSide(grid);
    });
    const Pooling blocks = Pooling::Covering(grid.Whole(), sides);
    Array<double> sums(blocks.Cells(grid.spacing));
    for (size_t tile = 0; tile < variations.size(); ++tile)
    {
      sums.At(blocks.CellOf(order.lattice.TileBox(tile).begin)) += variations[tile];
    }
    for (size_t count = 0; count < std::min(Blocks, sums.size()); ++count)
    {
      const auto best = std::max_element(sums.values.begin(), sums.values.end());
      Box        block = Box::OfRun(sums.grid.Whole().PixelAt(best - sums.values.begin()), 1);
      std::transform(sides.begin(), sides.end(), block.begin.begin(), block.begin.begin(), std::multiplies<>());
      std::transform(sides.begin(), sides.end(), block.end.begin(), block.end.begin(), std::multiplies<>());
      wishes.push_back({ octave, Pooling::Covering(block.Intersection(grid.Whole()), whole.factors) });
      *best = -1;
    }
  }
  return wishes;
}
} // namespace

Samples
SampleOctaves(Sweeper & sweeper, const Octaves & octaves)
{
  Order order = sweeper.NextOrder();
  order.lattice = Lattice(sweeper.GetGrid(), 0);
  Sampling step;
  step.octaves = octaves;
  step.wishes = WishesFor(sweeper, order, octaves);
  const Outcome outcome = sweeper.Pass(step, order);

  Samples             samples(step.wishes.back().octave + 1);
  std::vector<size_t> taken(order.lattice.NumberOfTiles());
  for (const Wish & wish : step.wishes)
  {
    Field field(wish.pooling.Cells({}));
    for (const size_t tile : order.lattice.TilesMeeting(wish.pooling.pixels))
    {
      const Field &     part = Sampling::ResultsIn(outcome).tiles[tile][taken[tile]++];
      const Coordinates first =
        wish.pooling.CellOf(wish.pooling.pixels.Intersection(order.lattice.TileBox(tile)).begin);
      field.grid.spacing = part.grid.spacing;
      field.Paste(part, first);
    }
    octaves.FillOutside(field, wish.octave);
    samples[wish.octave].push_back(std::move(field));
  }
  return samples;
}

} // namespace itk::icseg
