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
#include "particles/icsegSampling.h"

#include "arrays/icsegFilters.h"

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
struct Sampling : StepOf<Sampling, Step, PerTile<std::vector<std::vector<Field>>>>
{
  static constexpr std::string_view Name = "sample pyramid";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(pyramid, wishes);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 0 };
  }

  void
  Visit(const TileContext & context) override
  {
    for (const Wish & wish : wishes)
    {
      if (const Box part = wish.pooling.pixels.Intersection(context.TileBox()); !part.Empty())
      {
        ResultsIn(context.outcome)
          .tiles[context.index]
          .push_back(
            pyramid.ReadChannels(Pooling::Covering(part, wish.pooling.factors), context.windows, context.pass.model));
      }
    }
  }

  Pyramid           pyramid;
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
    archive(pyramid);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 0 };
  }

  void
  Visit(const TileContext & context) override
  {
    const Field field =
      pyramid.Read(Pooling::Covering(context.TileBox(), pyramid.Factors(1)), context.windows, context.pass.model);
    ResultsIn(context.outcome).tiles[context.index] = Variation(field);
  }

  Pyramid pyramid;
};

std::vector<Wish>
WishesFor(PassRunner & runner, const PassContext & pass, const Pyramid & pyramid)
{
  constexpr size_t    Blocks = 4;
  constexpr int64_t   MostCells = 1 << 20;
  constexpr int64_t   FewestCells = 6;
  const Grid &        grid = runner.GetGrid();
  std::vector<double> variations;
  std::vector<Wish>   wishes;
  for (int octave = 0; octave == 0 || pyramid.Factors(octave) != pyramid.Factors(octave - 1); ++octave)
  {
    const Pooling whole = Pooling::Covering(grid.Whole(), pyramid.Factors(octave));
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
      scouting.pyramid = pyramid;
      variations = Scouting::ResultsIn(runner.Pass(scouting, pass)).tiles;
    }
    Coordinates sides = whole.factors;
    std::for_each(sides.begin(), sides.end(), [&](int64_t & side) {
      side *= grid.Dimension() == NumberOfAxes ? 64 : 4 * Lattice::TileSide(grid);
    });
    const Pooling blocks = Pooling::Covering(grid.Whole(), sides);
    Array<double> sums(blocks.Cells(grid.spacing));
    for (size_t tile = 0; tile < variations.size(); ++tile)
    {
      // The fourth root keeps one speck from outweighing many particles.
      sums.At(blocks.CellOf(pass.lattice.TileBox(tile).begin)) += std::sqrt(std::sqrt(variations[tile]));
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

ChannelSamples
SamplePyramid(PassRunner & runner, const Pyramid & pyramid)
{
  PassContext pass = runner.NextPass();
  pass.lattice = Lattice(runner.GetGrid(), 0);
  Sampling step;
  step.pyramid = pyramid;
  step.wishes = WishesFor(runner, pass, pyramid);
  const Outcome outcome = runner.Pass(step, pass);

  ChannelSamples      samples(step.wishes.back().octave + 1);
  std::vector<size_t> taken(pass.lattice.NumberOfTiles());
  for (const Wish & wish : step.wishes)
  {
    std::vector<Field> & fields =
      samples[wish.octave].emplace_back(pass.model.NumberOfChannels(), Field(wish.pooling.Cells({})));
    for (const size_t tile : pass.lattice.TilesMeeting(wish.pooling.pixels))
    {
      const std::vector<Field> & parts = Sampling::ResultsIn(outcome).tiles[tile][taken[tile]++];
      const Coordinates first = wish.pooling.CellOf(wish.pooling.pixels.Intersection(pass.lattice.TileBox(tile)).begin);
      for (size_t channel = 0; channel < fields.size(); ++channel)
      {
        fields[channel].grid.spacing = parts[channel].grid.spacing;
        fields[channel].Paste(parts[channel], first);
      }
    }
  }
  return samples;
}

std::optional<double>
FrameValueOf(const ChannelSamples & samples, const Pyramid & pyramid, const ImageModel & model)
{
  const auto whole =
    std::find_if(samples.begin(), samples.end(), [](const auto & octave) { return octave.size() == 1; });
  if (whole == samples.end() || model.sigma == 0)
  {
    return std::nullopt;
  }

  const ChannelModel & channel = model.channels.front();
  const Field &        field = whole->front().front();
  for (const double extreme : { channel.minimum, channel.maximum })
  {
    const auto level = static_cast<float>(extreme - channel.typicalValue);
    if (field.values.front() != level && field.values.back() != level)
    {
      continue;
    }
    Box                inside{ field.grid.size, {} };
    std::vector<float> gaps;
    field.grid.Whole().ForEachPixel([&](const Coordinates & cell) {
      if (const float gap = std::abs(field.At(cell) - level); gap != 0)
      {
        gaps.push_back(gap);
        for (int axis = 0; axis < NumberOfAxes; ++axis)
        {
          inside.begin[axis] = std::min(inside.begin[axis], cell[axis]);
          inside.end[axis] = std::max(inside.end[axis], cell[axis] + 1);
        }
      }
    });

    // A thing that was cut out onto black does not fill its box, and a clipped background leaves no gap.
    constexpr double FarSigmas = 10;
    if (!gaps.empty() && static_cast<int64_t>(gaps.size()) == inside.NumberOfPixels() &&
        QuantileOf(gaps, 0.1) > FarSigmas * pyramid.Noise(0))
    {
      return extreme / channel.scale;
    }
  }
  return std::nullopt;
}

} // namespace itk::icseg
