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
#include "particles/icsegTileDetection.h"

#include "tiles/icsegEncoding.h"

namespace itk::icseg
{

namespace
{
/** A pixel just beyond a block, which the block takes for part of one of its particles. */
struct Link
{
  uint32_t    label;
  Coordinates pixel;
  float       logOdds;
};

struct Block
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(count, tiles, encoded, links);
  }

  uint32_t                 count{};
  std::vector<size_t>      tiles;
  std::vector<EncodedTile> encoded;
  std::vector<Link>        links;
};

/** Calls `visit(pixel, label, logOdds)` for the pixels of `box` that lie in a particle. */
template <typename TVisitor>
void
ForEachLabelledPixel(const Detection & found, const Pooling & pooling, const Box & box, TVisitor && visit)
{
  const Interpolator interpolator(found.inside.grid, box, pooling.pixels);
  std::vector<float> row;
  box.ForEachRow([&](Coordinates pixel) {
    interpolator.Row(found.inside, pixel, row);
    for (const float logOdds : row)
    {
      if (logOdds > 0)
      {
        visit(pixel, interpolator.LabelAt(found.labels, pixel), logOdds);
      }
      ++pixel[0];
    }
  });
}

struct TileDetection : StepOf<TileDetection, Step, PerTile<Block>>
{
  static constexpr std::string_view Name = "spot particles";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(pyramid, scale, tilesPerBlock, margins, halo);
  }

  void
  Plan(const Lattice & lattice)
  {
    constexpr double  MarginInRadii = 3;
    const Grid &      grid = lattice.GetGrid();
    const Coordinates factors = pyramid.Factors(pyramid.For(scale.radius));
    const int64_t     side = Lattice::TileSide(grid);
    const Grid        cells = CellsFor(grid, scale.radius);
    const int64_t     mostCells = cells.Dimension() == NumberOfAxes ? 112 : 512;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      const int64_t widest = std::max<int64_t>(mostCells * grid.size[axis] / cells.size[axis] / side, 1);
      const int64_t tiles = lattice.Positions().Extent(axis);
      const int64_t blocks = (tiles + widest - 1) / widest;
      tilesPerBlock[axis] = (tiles + blocks - 1) / blocks;
      margins[axis] =
        blocks > 1 ? 2 + static_cast<int64_t>(std::min(MarginInRadii * scale.radius / grid.spacing[axis], 1e6)) : 0;
      halo = std::max(halo, static_cast<int>(tilesPerBlock[axis] / 2 * side + margins[axis] + factors[axis]));
    }
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, halo };
  }

  void
  Visit(const TileContext & context) override
  {
    // The tile in the middle works for its block.
    const Lattice &   lattice = context.pass.lattice;
    const Grid &      grid = lattice.GetGrid();
    const Coordinates position = lattice.Position(context.index);
    const Box         tiles =
      Pooling::Covering(Box::OfRun(position, 1), tilesPerBlock).pixels.Intersection(lattice.Positions());
    Box core;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      if (position[axis] != tiles.begin[axis] + tiles.Extent(axis) / 2)
      {
        return;
      }
      core.begin[axis] = tiles.begin[axis] * Lattice::TileSide(grid);
      core.end[axis] = std::min(tiles.end[axis] * Lattice::TileSide(grid), grid.size[axis]);
    }
    const int     octave = pyramid.For(scale.radius);
    const Pooling pooling = Pooling::Covering(core.Padded(margins).Intersection(grid.Whole()), pyramid.Factors(octave));
    Field         brightness = pyramid.Read(pooling, context.windows, context.pass.model);
    pyramid.FillOutside(brightness, octave, scale.isDark);
    const Detection found = Detect(brightness, pyramid.Noise(octave), scale);

    Block & block = ResultsIn(context.outcome).tiles[context.index];
    block.count = found.labels.count;
    block.tiles = lattice.TilesMeeting(core);
    for (const size_t tile : block.tiles)
    {
      const Box             box = lattice.TileBox(tile);
      std::vector<uint32_t> labels(box.NumberOfPixels());
      ForEachLabelledPixel(found, pooling, box, [&](const Coordinates & pixel, uint32_t label, float) {
        labels[box.Offset(pixel)] = label;
      });
      block.encoded.push_back(EncodedTile::Of(labels));
    }
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      Box beyond = core;
      beyond.begin[axis] = beyond.end[axis]++;
      std::vector<Link> surest(found.labels.count + 1);
      ForEachLabelledPixel(
        found,
        pooling,
        beyond.Intersection(grid.Whole()),
        [&](const Coordinates & pixel, uint32_t label, float logOdds) {
          surest[label] = logOdds > surest[label].logOdds ? Link{ label, pixel, logOdds } : surest[label];
        });
      std::copy_if(surest.begin(), surest.end(), std::back_inserter(block.links), [](const Link & link) {
        return link.label != 0;
      });
    }
  }

  Pyramid     pyramid;
  Scale       scale;
  Coordinates tilesPerBlock{};
  Coordinates margins{};
  int         halo{};
};
} // namespace

Labelling
DetectParticles(PassRunner & runner, const Pyramid & pyramid, const Scale & scale)
{
  PassContext pass = runner.NextPass();
  pass.lattice = Lattice(runner.GetGrid(), 0);
  TileDetection step;
  step.pyramid = pyramid;
  step.scale = scale;
  step.Plan(pass.lattice);
  const Outcome outcome = runner.Pass(step, pass);

  std::vector<EncodedTile> tiles(pass.lattice.NumberOfTiles());
  std::vector<Link>        links;
  uint32_t                 count = 0;
  for (Block & block : TileDetection::ResultsIn(outcome).tiles)
  {
    for (size_t index = 0; index < block.tiles.size(); ++index)
    {
      std::vector<uint32_t> & labels = (tiles[block.tiles[index]] = std::move(block.encoded[index])).labelOfPiece;
      std::for_each(labels.begin(), labels.end(), [count](uint32_t & label) { label += label != 0 ? count : 0; });
    }
    std::transform(block.links.begin(), block.links.end(), std::back_inserter(links), [count](const Link & link) {
      return Link{ link.label + count, link.pixel, link.logOdds };
    });
    count += block.count;
  }
  DisjointSets linked(count + 1);
  for (const Link & link : links)
  {
    const size_t   tile = pass.lattice.TilesMeeting(Box::OfRun(link.pixel, 1)).front();
    const uint32_t other = tiles[tile].LabelAt(pass.lattice.TileBox(tile).Offset(link.pixel));
    linked.Merge(link.label, other != 0 ? other : link.label);
  }
  return Relabelled(Assembled(pass.lattice, std::move(tiles)), linked.Groups());
}

} // namespace itk::icseg
