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
#include "arrays/icsegPooling.h"

#include "arrays/icsegFilters.h"
#include "icsegParallelFor.h"

namespace itk::icseg
{

Pooling
Pooling::Covering(const Box & box, const Coordinates & factors, const Coordinates & anchor)
{
  Pooling pooling{ box, factors };
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto excess = [factor = factors[axis]](int64_t distance) { return (distance % factor + factor) % factor; };
    pooling.pixels.begin[axis] -= excess(box.begin[axis] - anchor[axis]);
    pooling.pixels.end[axis] += excess(anchor[axis] - box.end[axis]);
  }
  return pooling;
}

Grid
Pooling::Cells(const Point & spacing) const
{
  Grid cells;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    cells.size[axis] = pixels.Extent(axis) / factors[axis];
    cells.spacing[axis] = spacing[axis] * static_cast<double>(factors[axis]);
  }
  return cells;
}

Coordinates
Pooling::CellOf(const Coordinates & pixel) const
{
  const auto along = [&](int axis) { return (pixel[axis] - pixels.begin[axis]) / factors[axis]; };
  return { along(0), along(1), along(2) };
}

std::vector<Array<double>>
Pool(const Pooling & pooling, const Windows & windows, const ImageModel & model, const Executor & executor)
{
  const Grid                 cells = pooling.Cells(windows.grid.spacing);
  const Box                  inside = pooling.pixels.Intersection(windows.grid.Whole());
  std::vector<Array<double>> means(model.NumberOfChannels(), Array<double>(cells));
  Array<double>              counts(cells);

  // A row of cells at a time, whose pixels fit a cache. They are added up across the rows first, which vectorises.
  const auto width = static_cast<size_t>(std::max<int64_t>(inside.Extent(0), 0));
  ParallelFor(executor, cells.size[2], [&](size_t slice) {
    Tile                tile;
    std::vector<double> sums;
    std::vector<double> present;
    for (Coordinates row{ 0, 0, static_cast<int64_t>(slice) }; row[1] < cells.size[1]; ++row[1])
    {
      Box strip = pooling.pixels;
      for (const int axis : { 1, 2 })
      {
        strip.begin[axis] += row[axis] * pooling.factors[axis];
        strip.end[axis] = strip.begin[axis] + pooling.factors[axis];
      }
      if (strip.Intersection(inside).Empty())
      {
        continue;
      }
      tile.MoveTo(strip.Intersection(inside), windows.grid, model, 0);
      tile.Read(windows, model);
      for (int channel = 0; channel < model.NumberOfChannels(); ++channel)
      {
        sums.assign(width, 0.0);
        present.assign(width, 0.0);
        tile.ForEachRow([&](int begin, int) {
          const double * values = tile.Values(channel) + begin;
          for (size_t x = 0; x < width; ++x)
          {
            sums[x] += std::isnan(values[x]) ? 0.0 : values[x];
            present[x] += std::isnan(values[x]) ? 0.0 : 1.0;
          }
        });
        double * const mean = &means[channel].At(row);
        double * const count = &counts.At(row);
        int64_t        cell = pooling.CellOf(inside.begin)[0];
        int64_t        phase = (inside.begin[0] - pooling.pixels.begin[0]) % pooling.factors[0];
        for (size_t x = 0; x < width; ++x)
        {
          mean[cell] += sums[x];
          count[cell] += channel == 0 ? present[x] : 0.0;
          phase = phase + 1 == pooling.factors[0] ? 0 : phase + 1;
          cell += phase == 0;
        }
      }
    }
  });
  for (Array<double> & channel : means)
  {
    std::transform(channel.values.begin(),
                   channel.values.end(),
                   counts.values.begin(),
                   channel.values.begin(),
                   [](double sum, double count) { return count > 0 ? sum / count : NAN; });
  }
  return means;
}

Field
Resampled(const Field & field, const Coordinates & size)
{
  Point deviations{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const double step = static_cast<double>(field.grid.size[axis]) / static_cast<double>(size[axis]);
    deviations[axis] = std::sqrt(std::max(step * step - 1, 0.0)) / 2;
  }
  const Field        smooth = SmoothedInCells(field, deviations);
  Field              result(Grid{ size });
  const Interpolator interpolator(field.grid, result.grid.Whole(), result.grid.Whole());
  std::vector<float> row;
  result.grid.Whole().ForEachRow([&](const Coordinates & start) {
    interpolator.Row(smooth, start, row);
    std::copy(row.begin(), row.end(), &result.At(start));
  });
  return result;
}

uint32_t
Interpolator::LabelAt(const Array<uint32_t> & labels, const Coordinates & pixel) const
{
  constexpr int                 Corners = 1 << NumberOfAxes;
  const auto                    stopOf = [&](int axis) { return m_Stops[axis][pixel[axis] - m_Box.begin[axis]]; };
  const std::array              stops{ stopOf(0), stopOf(1), stopOf(2) };
  const auto                    isUpper = [](int corner, int axis) { return (corner >> axis & 1) != 0; };
  std::array<uint32_t, Corners> around{};
  for (int corner = 0; corner < Corners; ++corner)
  {
    const auto along = [&](int axis) { return isUpper(corner, axis) ? stops[axis].upper : stops[axis].lower; };
    around[corner] = labels.At({ along(0), along(1), along(2) });
  }
  uint32_t best = *std::max_element(around.begin(), around.end());
  if (std::all_of(around.begin(), around.end(), [best](uint32_t label) { return label == best || label == 0; }))
  {
    return best;
  }
  float greatest = 0;
  for (const uint32_t label : around)
  {
    float weight = 0;
    for (int corner = 0; corner < Corners; ++corner)
    {
      const auto share = [&](int axis) { return isUpper(corner, axis) ? stops[axis].share : 1 - stops[axis].share; };
      weight += label != 0 && around[corner] == label ? share(0) * share(1) * share(2) : 0.0F;
    }
    best = weight > greatest ? label : best;
    greatest = std::max(greatest, weight);
  }
  return best;
}

void
Interpolator::Row(const Field & field, const Coordinates & start, std::vector<float> & row) const
{
  const Stop & y = m_Stops[1][start[1] - m_Box.begin[1]];
  const Stop & z = m_Stops[2][start[2] - m_Box.begin[2]];
  const auto   mix = [](float from, float to, float share) { return from + share * (to - from); };

  // The field's own row is mixed first, and kept behind the result.
  const size_t width = m_Stops[0].size();
  row.resize(width + field.grid.size[0]);
  float * const    cells = &row[width];
  const std::array corners{ &field.At({ 0, y.lower, z.lower }),
                            &field.At({ 0, y.upper, z.lower }),
                            &field.At({ 0, y.lower, z.upper }),
                            &field.At({ 0, y.upper, z.upper }) };
  for (int64_t x = m_Stops[0].front().lower; x <= m_Stops[0].back().upper; ++x)
  {
    cells[x] = mix(mix(corners[0][x], corners[1][x], y.share), mix(corners[2][x], corners[3][x], y.share), z.share);
  }
  std::transform(m_Stops[0].begin(), m_Stops[0].end(), row.begin(), [&](const Stop & x) {
    return mix(cells[x.lower], cells[x.upper], x.share);
  });
  row.resize(width);
}

} // namespace itk::icseg
