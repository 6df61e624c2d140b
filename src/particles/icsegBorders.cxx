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
#include "particles/icsegBorders.h"

namespace itk::icseg
{
namespace
{
struct BorderFinding : StepOf<BorderFinding, Step, PerTile<std::vector<uint32_t>>>
{
  static constexpr std::string_view Name = "find borders";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(countsEndSlices);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 1 };
  }

  void
  Visit(const TileContext & context) override
  {
    const Grid &         grid = context.windows.grid;
    const Box            padded = grid.WithMargin(context.TileBox(), 1);
    std::vector<uint8_t> isInside = InsideMask(padded, context.windows, context.pass.model.ignoredValue);
    padded.ForEachRow([&](const Coordinates & start) {
      if (!countsEndSlices && (start[2] < 0 || start[2] >= grid.size[2]))
      {
        std::fill_n(&isInside[padded.Offset(start)], padded.Extent(0), 1);
      }
    });
    std::vector<uint32_t> & found = ResultsIn(context.outcome).tiles[context.index];
    context.pass.previous.ForEachRun(
      context.TileBox(), [&](const Coordinates & start, int64_t length, uint32_t region) {
        if ((found.empty() || found.back() != region) && TouchesOutside(isInside, padded, start, length))
        {
          found.push_back(region);
        }
      });
  }

  bool countsEndSlices{};
};
} // namespace

std::vector<uint32_t>
RegionsAtBorder(PassRunner & runner, const Labelling & labels, bool countsEndSlices)
{
  BorderFinding step;
  step.countsEndSlices = countsEndSlices;
  const Outcome         outcome = runner.Pass(step, runner.PassOn(labels));
  std::vector<uint32_t> regions;
  for (const std::vector<uint32_t> & own : BorderFinding::ResultsIn(outcome).tiles)
  {
    regions.insert(regions.end(), own.begin(), own.end());
  }
  return regions;
}
} // namespace itk::icseg
