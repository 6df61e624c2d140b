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
#include "objects/icsegDividing.h"

#include "passes/icsegRelabelling.h"

namespace itk::icseg
{
namespace
{
/** The regions that stay grow by one pixel at a time, so that all tiles agree as far as the halo reaches. */
struct Dividing : StepOf<Dividing, Relabelling>
{
  static constexpr std::string_view Name = "divide";
  static constexpr int              Reach = WidestHalo - 1;

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(isDivided);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, WidestHalo };
  }

  void
  Label(Tile & tile, const TileContext & context) override
  {
    constexpr uint32_t Outside = UINT32_MAX;
    regions.assign(tile.Size(), Outside);
    context.pass.previous.Paint(tile.padded, Outside, regions.data());
    const auto isOpen = [&](int pixel) { return regions[pixel] != Outside && isDivided[regions[pixel]] != 0; };

    std::vector<int> open;
    context.windows.grid.WithMargin(tile.box, Reach).ForEachPixel([&](const Coordinates & pixel) {
      open.insert(open.end(), isOpen(tile.Index(pixel)), tile.Index(pixel));
    });
    std::vector<std::pair<int, uint32_t>> taken;
    for (int round = 0; round < Reach; ++round)
    {
      taken.clear();
      for (const int pixel : open)
      {
        for (const int step : tile.steps)
        {
          if (regions[pixel + step] != Outside && !isOpen(pixel + step))
          {
            taken.emplace_back(pixel, regions[pixel + step]);
          }
        }
      }
      for (const auto & [pixel, region] : taken)
      {
        regions[pixel] = region;
      }
      open.erase(std::remove_if(open.begin(), open.end(), std::not_fn(isOpen)), open.end());
    }
    tile.Label([&](const Coordinates &, int pixel) { return regions[pixel]; });
  }

  std::vector<uint8_t>  isDivided;
  std::vector<uint32_t> regions;
};
} // namespace

Partition
DivideAmongNeighbours(PassRunner & runner, const Labelling & regions, const std::vector<bool> & isDivided)
{
  Dividing step;
  step.isDivided.assign(isDivided.begin(), isDivided.end());
  return runner.Sweep(step, runner.PassOn(regions));
}

} // namespace itk::icseg
