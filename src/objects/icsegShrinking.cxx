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
#include "objects/icsegShrinking.h"

#include "icsegParallelFor.h"
#include "passes/icsegLabelReading.h"
#include "tiles/icsegEncoding.h"

namespace itk::icseg
{
namespace
{
struct Shrinking : StepOf<Shrinking, Step, PerTile<std::vector<Array<double>>>>
{
  static constexpr std::string_view Name = "shrink";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(factors);
  }

  /** A cell that lies in two tiles is pooled by both. */
  Scheduler::Reading
  Reads() const override
  {
    return { true, false, static_cast<int>(*std::max_element(factors.begin(), factors.end())) };
  }

  void
  Visit(const TileContext & context) override
  {
    ResultsIn(context.outcome).tiles[context.index] =
      Pool(Pooling::Covering(context.TileBox(), factors), context.windows, context.pass.model);
  }

  Coordinates factors{};
};
} // namespace

std::vector<Array<double>>
Shrink(PassRunner & runner, const Pooling & pooling)
{
  Shrinking step;
  step.factors = pooling.factors;
  const PassContext          pass = runner.NextPass();
  const Outcome              outcome = runner.Pass(step, pass);
  std::vector<Array<double>> channels(pass.model.channels.size(),
                                      Array<double>(pooling.Cells(runner.GetGrid().spacing)));
  for (size_t channel = 0; channel < channels.size(); ++channel)
  {
    for (size_t tile = 0; tile < pass.lattice.NumberOfTiles(); ++tile)
    {
      channels[channel].Paste(Shrinking::ResultsIn(outcome).tiles[tile][channel],
                              pooling.CellOf(pass.lattice.TileBox(tile).begin));
    }
    for (double & value : channels[channel].values)
    {
      value /= pass.model.channels[channel].scale;
    }
  }
  return channels;
}

Partition
Enlarge(PassRunner & runner, const Pooling & pooling, const Labelling & coarse)
{
  // Counted from 1, since cells outside the mask must have no say.
  Array<uint32_t> cells(pooling.Cells(runner.GetGrid().spacing));
  coarse.ForEachRun(cells.grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t region) {
    std::fill_n(&cells.At(start), length, region + 1);
  });
  const Lattice            lattice(runner.GetGrid(), 0);
  std::vector<EncodedTile> tiles(lattice.NumberOfTiles());
  ParallelFor(runner.GetExecutor(), tiles.size(), [&](size_t tile) {
    const Box             box = lattice.TileBox(tile);
    const Interpolator    interpolator(cells.grid, box, pooling.pixels);
    std::vector<uint32_t> regions;
    box.ForEachPixel(
      [&](const Coordinates & pixel) { regions.push_back(std::max(interpolator.LabelAt(cells, pixel), 1U) - 1); });
    tiles[tile] = EncodedTile::Of(regions);
  });
  return Repaint(runner, Assembled(lattice, std::move(tiles)));
}

} // namespace itk::icseg
