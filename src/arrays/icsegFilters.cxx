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
#include "arrays/icsegFilters.h"

#include "support/icsegVectorised.h"

#include <cmath>
#include <functional>
#include <numeric>

namespace itk::icseg
{

namespace
{
/** Takes in two rows that lie equally far to either side. */
using RowOperation = void (*)(const float * before, const float * after, float term, int64_t count, float * row);

ICSEG_VECTORISED void
AddWeighted(const float * before, const float * after, float weight, int64_t count, float * __restrict row)
{
  for (int64_t x = 0; x < count; ++x)
  {
    row[x] += weight * (before[x] + after[x]);
  }
}

ICSEG_VECTORISED void
TakeLeast(const float * before, const float * after, float toll, int64_t count, float * __restrict row)
{
  for (int64_t x = 0; x < count; ++x)
  {
    row[x] = std::min(row[x], std::min(before[x], after[x]) + toll);
  }
}

struct Tap
{
  int64_t offset;
  float   term;
};

/** Each row starts as `initial`, and takes in each tap. The offsets must rise. */
Field
AlongAxis(const Field & field, int axis, const std::vector<Tap> & taps, float initial, RowOperation operation)
{
  const int64_t      width = field.grid.size[0];
  const int64_t      reach = taps.back().offset;
  Field              result(field.grid, initial);
  std::vector<float> padded(axis == 0 ? width + 2 * reach : 0);
  field.grid.Whole().ForEachRow([&](const Coordinates & start) {
    const float * row = &field.At(start);
    if (axis == 0)
    {
      std::fill_n(std::copy_n(row, width, std::fill_n(padded.begin(), reach, row[0])), reach, row[width - 1]);
    }
    const auto shifted = [&](int64_t offset) {
      return axis == 0
               ? &padded[reach + offset]
               : row + std::clamp(offset, -start[axis], field.grid.size[axis] - 1 - start[axis]) * field.Stride(axis);
    };
    for (const Tap & tap : taps)
    {
      operation(shifted(-tap.offset), shifted(tap.offset), tap.term, width, &result.At(start));
    }
  });
  return result;
}

/** The middle tap is taken in twice, so it has half of its weight. */
std::vector<Tap>
GaussianTaps(double deviation, int64_t cells)
{
  constexpr double Reach = 2.8;
  std::vector<Tap> taps{ { 0, 0.5F } };
  float            sum = 1;
  for (int64_t offset = 1; static_cast<double>(offset) < Reach * deviation && offset < cells; ++offset)
  {
    taps.push_back({ offset, static_cast<float>(std::exp(-std::pow(static_cast<double>(offset) / deviation, 2) / 2)) });
    sum += 2 * taps.back().term;
  }
  std::for_each(taps.begin(), taps.end(), [sum](Tap & tap) { tap.term /= sum; });
  return taps;
}

Field
Negated(Field field)
{
  std::transform(field.values.begin(), field.values.end(), field.values.begin(), std::negate<>());
  return field;
}
} // namespace

Field
SmoothedInCells(Field field, const Point & deviations)
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    if (const std::vector<Tap> taps = GaussianTaps(deviations[axis], field.grid.size[axis]); taps.size() > 1)
    {
      field = AlongAxis(field, axis, taps, 0.0F, AddWeighted);
    }
  }
  return field;
}

Field
Smoothed(Field field, double deviation)
{
  const Point spacing = field.grid.spacing;
  return SmoothedInCells(std::move(field), { deviation / spacing[0], deviation / spacing[1], deviation / spacing[2] });
}

double
GainOfNoise(const Grid & grid, double deviation)
{
  double variance = 1.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const std::vector<Tap> taps = GaussianTaps(deviation / grid.spacing[axis], grid.size[axis]);
    variance *= std::accumulate(taps.begin(), taps.end(), 0.0, [](double sum, const Tap & tap) {
      return sum + (tap.offset == 0 ? 4.0 : 2.0) * tap.term * tap.term;
    });
  }
  return std::sqrt(variance);
}

Field
Eroded(Field field, double reach)
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    // Each step nearly triples the reach.
    const auto cells = static_cast<int64_t>(
      std::min(reach / field.grid.spacing[axis] + 0.5, static_cast<double>(field.grid.size[axis] - 1)));
    for (int64_t reached = 0; reached < cells;)
    {
      const int64_t step = std::min(2 * reached + 1, cells - reached);
      field = AlongAxis(field, axis, { { 0, 0.0F }, { step, 0.0F } }, INFINITY, TakeLeast);
      reached += step;
    }
  }
  return field;
}

Field
Dilated(Field field, double reach)
{
  return Negated(Eroded(Negated(std::move(field)), reach));
}

double
Variation(const Field & field)
{
  double sum = 0.0;
  field.ForEachFace([&](size_t cell, size_t next, int) {
    const double step = field[next] - field[cell];
    sum += std::isnan(step) ? 0.0 : step * step;
  });
  return sum;
}

void
FillGaps(Field & field)
{
  const auto isGap = [](float value) { return std::isnan(value); };
  for (int axis = 0; axis < NumberOfAxes && std::any_of(field.values.begin(), field.values.end(), isGap); ++axis)
  {
    Box starts = field.grid.Whole();
    starts.end[axis] = 1;
    starts.ForEachPixel([&, stride = field.Stride(axis), length = field.grid.size[axis]](const Coordinates & start) {
      float * line = &field.At(start);
      for (int64_t begin = 0, end = 0; begin < length; begin = end + 1)
      {
        for (end = begin; end < length && isGap(line[end * stride]);)
        {
          ++end;
        }
        for (int64_t gap = begin; gap < end && end - begin < length; ++gap)
        {
          const bool takesEarlier = end == length || (begin > 0 && gap - begin < end - gap);
          line[gap * stride] = line[(takesEarlier ? begin - 1 : end) * stride];
        }
      }
    });
  }
  std::replace_if(field.values.begin(), field.values.end(), isGap, 0.0F);
}

float
QuantileOf(std::vector<float> values, double share)
{
  const auto end = std::remove_if(values.begin(), values.end(), [](float value) { return std::isnan(value); });
  if (end == values.begin())
  {
    return NAN;
  }
  const auto place = values.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(end - values.begin() - 1));
  std::nth_element(values.begin(), place, end);
  return *place;
}
} // namespace itk::icseg
