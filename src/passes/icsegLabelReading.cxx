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
#include "passes/icsegLabelReading.h"

#include "icsegWholeLabel.h"
#include "passes/icsegRelabelling.h"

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
  Label(Tile & tile, const TileContext & context) override
  {
    std::vector<uint64_t> keys(tile.Size());
    context.windows.labels.ForEachRow(tile.box, [&](const Coordinates & start, const auto * labels) {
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
  Label(Tile & tile, const TileContext & context) override
  {
    values.resize(tile.Size());
    context.windows.labels.ForEachRow(tile.box, [&](const Coordinates & start, const auto * labels) {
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
  Label(Tile & tile, const TileContext & context) override
  {
    regions.resize(tile.Size());
    context.pass.previous.Paint(tile.padded, uint32_t{ 0 }, regions.data());
    tile.Label([&](const Coordinates &, int pixel) { return regions[pixel]; });
  }

  std::vector<uint32_t> regions;
};
} // namespace

Partition
ReadLabels(PassRunner & runner)
{
  return runner.Sweep(LabelReading());
}

Partition
ReadLabelValues(PassRunner & runner)
{
  return runner.Sweep(ValueReading());
}

Partition
Repaint(PassRunner & runner, const Labelling & labels)
{
  return runner.Sweep(Repainting(), runner.PassOn(labels));
}
} // namespace itk::icseg
