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
#include "boxes/icsegOutlining.h"

#include "arrays/icsegFilters.h"
#include "icsegParallelFor.h"

namespace itk::icseg
{
namespace
{
/** The answer in cells a few times finer. Each gains the evidence of its value between the levels of the thing and of
 * its surroundings nearby, as in the local fitting of Li et al. (2008). */
Answer
Sharpened(const Answer & answer, const Box & limits, const Grid & grid, const PixelReader & read)
{
  constexpr int64_t Finer = 3;
  constexpr double  NearbyCells = 1.5;
  const Window &    coarse = answer.patch->window;
  Window            fine = coarse;
  Point             nearby{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    fine.cells.size[axis] =
      std::clamp(coarse.pixels.Extent(axis),
                 int64_t{ 1 },
                 (grid.Dimension() == NumberOfAxes ? Finer : 2 * Finer) * coarse.cells.size[axis]);
    nearby[axis] = NearbyCells * coarse.Side(axis) / fine.Side(axis);
  }
  Answer             sharp{ std::make_shared<Patch>(fine, grid, read), Field(fine.cells) };
  const Box          all = fine.cells.Whole();
  const Interpolator interpolator(coarse.cells, all, all);
  std::vector<float> row;
  all.ForEachRow([&](const Coordinates & start) {
    interpolator.Row(answer.logOdds, start, row);
    std::copy(row.begin(), row.end(), &sharp.logOdds.At(start));
  });

  const Field      shares = Field::From(fine.cells, [&](size_t cell) { return sharp.logOdds[cell] > 0; });
  constexpr double Calm = 0.6;
  const Field      values = SmoothedInCells(sharp.patch->ValuesFor(shares), { Calm, Calm, Calm });
  const auto       localMean = [&](auto termOf) { return SmoothedInCells(Field::From(fine.cells, termOf), nearby); };
  const Field      share = localMean([&](size_t cell) { return shares[cell]; });
  const Field      inner = localMean([&](size_t cell) { return shares[cell] * values[cell]; });
  const Field      mean = localMean([&](size_t cell) { return values[cell]; });
  const Field      square = localMean([&](size_t cell) { return values[cell] * values[cell]; });
  constexpr float  Strongest = 3;
  fine.CellsIn(limits).ForEachPixel([&](const Coordinates & position) {
    const auto  cell = static_cast<size_t>(all.Offset(position));
    const float part = share[cell];
    if (part > 0.05F && part < 0.95F)
    {
      const float inside = inner[cell] / part;
      const float outside = (mean[cell] - inner[cell]) / (1 - part);
      const float variance = std::max(square[cell] - part * inside * inside - (1 - part) * outside * outside, 1e-7F);
      sharp.logOdds[cell] += std::clamp(
        (inside - outside) * (values[cell] - (inside + outside) / 2) / (2 * variance), -Strongest, Strongest);
    }
  });
  return sharp;
}
} // namespace

Mask
Outline(const Answer & answer, const Box & box, const Grid & grid, const PixelReader & read, const Executor & executor)
{
  const Window & window = answer.patch->window;
  const Answer   finest =
    std::max({ window.Side(0), window.Side(1), window.Side(2) }) > 1 ? Sharpened(answer, box, grid, read) : answer;
  const Interpolator interpolator(finest.logOdds.grid, box, window.pixels);
  Mask               pixels(Grid{ { box.Extent(0), box.Extent(1), box.Extent(2) } });
  ParallelFor(executor, box.Extent(2), [&](size_t slice) {
    std::vector<float> row;
    for (Coordinates start{ box.begin[0], box.begin[1], box.begin[2] + static_cast<int64_t>(slice) };
         start[1] < box.end[1];
         ++start[1])
    {
      interpolator.Row(finest.logOdds, start, row);
      std::transform(row.begin(), row.end(), &pixels[box.Offset(start)], [](float logOdds) { return logOdds > 0; });
    }
  });
  return pixels;
}
} // namespace itk::icseg
