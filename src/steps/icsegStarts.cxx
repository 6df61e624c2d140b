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
#include "steps/icsegStarts.h"

#include "passes/icsegRelabelling.h"
#include "pixels/icsegTileFusion.h"
#include "support/icsegWholeLabel.h"

namespace itk::icseg
{
namespace
{
struct LabelReading : StepOf<LabelReading, Cutting>
{
  static constexpr std::string_view Name = "read labels";

  Scheduler::Reading
  Reads() const override
  {
    return { true, true };
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    std::vector<uint64_t> keys(tile.Size());
    turn.windows.labels.ForEachRow(tile.box, [&](const Coordinates & start, const auto * labels) {
      std::transform(
        labels, labels + tile.box.Extent(0), &keys[tile.Index(start)], [](auto label) { return KeyOf(label); });
    });
    tile.Label([&](const Coordinates &, int pixel) { return keys[pixel]; });
  }
};

struct ValueReading : StepOf<ValueReading, Cutting>
{
  static constexpr std::string_view Name = "read label values";

  Scheduler::Reading
  Reads() const override
  {
    return { true, true, 1 };
  }

  void
  Label(Tile & tile, const Turn & turn) override
  {
    values.resize(tile.Size());
    turn.windows.labels.ForEachRow(tile.box, [&](const Coordinates & start, const auto * labels) {
      std::transform(labels, labels + tile.box.Extent(0), &values[tile.Index(start)], [](auto label) {
        return WholeLabel(label, "Labels");
      });
    });
    tile.Label([&](const Coordinates &, int pixel) { return values[pixel]; });
  }

  std::vector<uint32_t> values;
};

struct Repainting : StepOf<Repainting, Relabelling>
{
  static constexpr std::string_view Name = "repaint";

  void
  Label(Tile & tile, const Turn & turn) override
  {
    regions.resize(tile.Size());
    turn.order.previous.Paint(tile.padded, uint32_t{ 0 }, regions.data());
    tile.Label([&](const Coordinates &, int pixel) { return regions[pixel]; });
  }

  std::vector<uint32_t> regions;
};

struct FlatAreas : StepOf<FlatAreas, Relabelling>
{
  static constexpr std::string_view Name = "find flat areas";

  void
  Label(Tile & tile, const Turn &) override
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
  Label(Tile & tile, const Turn & turn) override
  {
    const size_t regions = turn.order.levels.size();
    CurrentLabelsAt(turn).Paint(tile);
    tile.Label([&](const Coordinates & position, int pixel) {
      const uint64_t block = BlockOf(position, turn.windows.grid);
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
  Label(Tile & tile, const Turn & turn) override
  {
    fusion.Apply(tile, turn.order.model.law, prices, share);
  }

  Prices     prices;
  double     share{};
  TileFusion fusion;
};
} // namespace

Partition
ReadLabels(Sweeper & sweeper)
{
  return sweeper.Sweep(LabelReading());
}

Partition
ReadLabelValues(Sweeper & sweeper)
{
  return sweeper.Sweep(ValueReading());
}

Partition
Repaint(Sweeper & sweeper, const Labelling & labels)
{
  return sweeper.Sweep(Repainting(), sweeper.OrderOn(labels));
}

Partition
FindFlatAreas(Sweeper & sweeper)
{
  return sweeper.Sweep(FlatAreas());
}

Partition
LayBlocks(Sweeper & sweeper, int64_t blocks, const Partition * regions)
{
  Blocks step;
  step.perAxis = blocks;
  return sweeper.Sweep(step, regions);
}

Partition
FusePixels(Sweeper & sweeper, const Prices & prices, double share)
{
  PixelFusion step;
  step.prices = prices;
  step.share = share;
  return sweeper.Sweep(step);
}
} // namespace itk::icseg
