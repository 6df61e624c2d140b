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
#include "boxes/icsegPatch.h"

#include "arrays/icsegFilters.h"

namespace itk::icseg
{

namespace
{
// A thing may go on beyond the image's border, by this share of its box.
constexpr float Overhang = 0.3F;

// In cells.
constexpr float ValueBlur = 0.3F;
constexpr float EdgeBlur = 0.6F;

/** The sorted values of some thousands of the allowed cells. */
template <typename T>
std::vector<T>
SortedSample(const Array<T> & values, const Mask & isAllowed)
{
  constexpr size_t Enough = 4096;
  const size_t     step = std::count(isAllowed.values.begin(), isAllowed.values.end(), 1) / Enough | 1;
  std::vector<T>   sample;
  for (size_t cell = 0, seen = 0; cell < values.size(); ++cell)
  {
    if (isAllowed[cell] != 0 && seen++ % step == 0)
    {
      sample.push_back(values[cell]);
    }
  }
  std::sort(sample.begin(), sample.end());
  return sample;
}

/** From 0 to 1 over the box. Half of the scale goes by rank, so that air or bone cannot crowd soft tissues into one
 * bin. */
Field
Normalised(const Array<double> & values, const Mask & isAllowed)
{
  constexpr size_t          Knots = 32;
  constexpr size_t          Steps = 1024;
  const std::vector<double> sample = SortedSample(values, isAllowed);
  const size_t              outliers = sample.size() / 500;
  const double              low = sample[outliers];
  const double              span = sample[sample.size() - 1 - outliers] - low;
  const double              perUnit = span > 0 ? Steps / span : 0.0;

  // No part of the scale is stretched without limit, or the noise of a large flat area would look like things.
  Field density(Grid{ { Steps, 1, 1 } });
  for (const double value : sample)
  {
    density[static_cast<size_t>(std::clamp((value - low) * perUnit, 0.0, Steps - 1.0))] +=
      static_cast<float>(Steps) / static_cast<float>(sample.size());
  }
  density = Smoothed(std::move(density), static_cast<double>(Steps) / Knots);
  std::vector<float> scale{ 0.0F };
  for (const float share : density.values)
  {
    scale.push_back(scale.back() + 1 + share);
  }
  return Field::From(values.grid, [&](size_t cell) {
    return std::isnan(values[cell])
             ? NAN
             : scale[static_cast<size_t>(std::clamp((values[cell] - low) * perUnit, 0.0, 1.0 * Steps))] / scale.back();
  });
}
} // namespace

Pooling
Patch::Plan(const Grid & grid, const Box & box, double cells, double margin)
{
  // Cells grow along their shortest side until they are few enough.
  Coordinates factors{ 1, 1, 1 };
  const auto  count = [&](int axis) {
    return static_cast<double>(box.Extent(axis)) / static_cast<double>(factors[axis]);
  };
  const auto side = [&](int axis) {
    constexpr double FewCells = 8;
    return count(axis) > FewCells ? (static_cast<double>(factors[axis]) + 0.5) * grid.spacing[axis] : INFINITY;
  };
  while (count(0) * count(1) * count(2) > cells)
  {
    const double     shortest = std::min({ side(0), side(1), side(2) });
    const std::array grows{ side(0) == shortest, side(1) == shortest, side(2) == shortest };
    std::transform(factors.begin(), factors.end(), grows.begin(), factors.begin(), std::plus<>());
  }
  Coordinates margins{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    constexpr int64_t LeastCells = 2;
    margins[axis] =
      grid.size[axis] > 1 ? std::max(static_cast<int64_t>(margin * count(axis)), LeastCells) * factors[axis] : 0;
  }
  return Pooling::Covering(box.Padded(margins), factors, box.begin);
}

Patch::Patch(const Box &        box,
             const Pooling &    plan,
             const Windows &    windows,
             const ImageModel & model,
             const Executor &   executor)
  : pooling(plan)
  , inner(Box::OfRun(plan.CellOf(box.begin), 1)
            .Hull(Box::OfRun(plan.CellOf({ box.end[0] - 1, box.end[1] - 1, box.end[2] - 1 }), 1)))
{
  channels = Pool(pooling, windows, model, executor);
  const Grid & cells = channels.front().grid;
  const double power = 1.0 / std::max(cells.Dimension(), 1);
  double       volume = 1.0;
  Point        centre{};
  Point        radius{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    // Where the image ends, the thing may well go on.
    volume *= cells.size[axis] > 1 ? cells.spacing[axis] : 1.0;
    const bool   atFirst = box.begin[axis] == 0;
    const bool   atLast = box.end[axis] == windows.grid.size[axis];
    const double beyond = Overhang * static_cast<double>(box.Extent(axis));
    const double first = static_cast<double>(box.begin[axis]) - 0.5 - (atFirst ? beyond : 0.0);
    const double last = static_cast<double>(box.end[axis]) - 0.5 + (atLast ? beyond : 0.0);
    centre[axis] = (first + last) / 2;
    radius[axis] = (last - first) / 2;
  }
  cellSide = static_cast<float>(std::pow(volume, power));
  width = static_cast<float>(std::pow(static_cast<double>(inner.NumberOfPixels()), power));

  isPresent = Mask::From(cells, [&](size_t cell) { return !std::isnan(channels.front()[cell]); });
  isAllowed = Mask(cells);
  radii = Field(cells);
  inner.ForEachPixel([&](const Coordinates & cell) {
    const auto along = [&](int axis) {
      return std::pow((pooling.PixelAt(axis, cell[axis]) - centre[axis]) / radius[axis], 2);
    };
    radii.At(cell) = static_cast<float>(std::sqrt(along(0) + along(1) + along(2)));
    isAllowed.At(cell) = isPresent.At(cell);
  });
  if (std::count(isAllowed.values.begin(), isAllowed.values.end(), 1) == 0)
  {
    throw Error("has no finite pixel inside the mask.");
  }

  edges = Field(cells);
  for (const Array<double> & channel : channels)
  {
    Field values = Normalised(channel, isAllowed);
    FillGaps(values);
    values = Smoothed(std::move(values), ValueBlur * cellSide);
    bins.push_back(Mask::From(
      cells, [&](size_t cell) { return std::min(static_cast<int>(values[cell] * NumberOfBins), NumberOfBins - 1); }));

    // The cut's differences lead forward, so these do too.
    values = Smoothed(std::move(values), EdgeBlur * cellSide);
    values.ForEachFace([&](size_t cell, size_t next, int) {
      edges[cell] += (values[next] - values[cell]) * (values[next] - values[cell]);
    });
  }
  constexpr float          LeastUsual = 1e-5F;
  const std::vector<float> sample = SortedSample(edges, isAllowed);
  std::for_each(edges.values.begin(),
                edges.values.end(),
                [usual = sample[sample.size() / 2] + LeastUsual](float & edge) { edge /= usual; });
}

} // namespace itk::icseg
