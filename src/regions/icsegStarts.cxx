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
#include "regions/icsegStarts.h"

#include "passes/icsegRelabelling.h"
#include "regions/icsegTileFusion.h"

namespace itk::icseg
{
namespace
{
struct FlatAreas : StepOf<FlatAreas, Relabelling>
{
  static constexpr std::string_view Name = "find flat areas";

  void
  Label(Tile & tile, const TileContext &) override
  {
    tile.Label([signatures = tile.Signatures()](const Coordinates &, int pixel) { return KeyOf(signatures[pixel]); });
  }
};

struct Blocks : StepOf<Blocks, Cutting>
{
  static constexpr std::string_view Name = "lay blocks";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(perAxis);
  }

  void
  Label(Tile & tile, const TileContext & context) override
  {
    const size_t regions = context.pass.levels.size();
    CurrentLabelsAt(context).Paint(tile);
    tile.Label([&](const Coordinates & position, int pixel) {
      const uint64_t block = BlockOf(position, context.windows.grid);
      return regions == 0 ? block : tile.origins[tile.labels[pixel]] + regions * (1 + block);
    });
  }

  uint64_t
  BlockOf(const Coordinates & pixel, const Grid & grid) const
  {
    Box         all;
    Coordinates block{};
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      all.end[axis] = std::min(perAxis, grid.size[axis]);
      block[axis] = pixel[axis] * all.end[axis] / grid.size[axis];
    }
    return static_cast<uint64_t>(all.Offset(block));
  }

  int64_t perAxis{};
};

struct PixelFusion : StepOf<PixelFusion, Relabelling>
{
  static constexpr std::string_view Name = "fuse pixels";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(prices, share);
  }

  void
  Label(Tile & tile, const TileContext & context) override
  {
    fusion.Apply(tile, context.pass.model.law, prices, share);
  }

  Prices     prices;
  double     share{};
  TileFusion fusion;
};
} // namespace

Partition
FindFlatAreas(PassRunner & runner)
{
  return runner.Sweep(FlatAreas());
}

Partition
LayBlocks(PassRunner & runner, int64_t blocks, const Partition * regions)
{
  Blocks step;
  step.perAxis = blocks;
  return runner.Sweep(step, regions);
}

Partition
FusePixels(PassRunner & runner, const Prices & prices, double share)
{
  PixelFusion step;
  step.prices = prices;
  step.share = share;
  return runner.Sweep(step);
}
} // namespace itk::icseg
