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
#include "boxes/icsegWindow.h"

namespace itk::icseg
{
Coordinates
Window::CellOf(const Coordinates & pixel) const
{
  const auto along = [&](int axis) {
    const double position = (static_cast<double>(pixel[axis] - pixels.begin[axis]) + 0.5) / Side(axis);
    return std::clamp(static_cast<int64_t>(position), int64_t{ 0 }, cells.size[axis] - 1);
  };
  return { along(0), along(1), along(2) };
}

Box
Window::CellsIn(const Box & box) const
{
  Box within;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto firstFrom = [&](int64_t pixel) {
      return static_cast<int64_t>(std::ceil(static_cast<double>(pixel - pixels.begin[axis]) / Side(axis) - 0.5));
    };
    within.begin[axis] = firstFrom(box.begin[axis]);
    within.end[axis] = firstFrom(box.end[axis]);
  }
  return within.Intersection(cells.Whole());
}

Box
Window::PixelsOf(const Box & box) const
{
  Box covered{ pixels.begin, pixels.begin };
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    covered.begin[axis] += box.begin[axis] * pixels.Extent(axis) / cells.size[axis];
    covered.end[axis] += (box.end[axis] * pixels.Extent(axis) + cells.size[axis] - 1) / cells.size[axis];
  }
  return covered;
}

Field
Window::Sample(Field field, const Box & covered) const
{
  // The slowest axis goes first, since its rows are the longest.
  for (int axis = NumberOfAxes; axis-- > 0;)
  {
    const int64_t count = field.grid.size[axis];
    const int64_t stride = field.Stride(axis);
    const double  side = static_cast<double>(covered.Extent(axis)) / static_cast<double>(count);
    const double  reach = std::max(Side(axis) / side, 1.0);
    Grid          grid{ field.grid.size };
    grid.size[axis] = cells.size[axis];
    Field result(grid);
    for (int64_t cell = 0; cell < cells.size[axis]; ++cell)
    {
      const double place = std::clamp((Centre(axis, cell) - static_cast<double>(covered.begin[axis])) / side - 0.5,
                                      0.0,
                                      static_cast<double>(count - 1));
      const auto   first = static_cast<int64_t>(std::max(std::floor(place - reach) + 1, 0.0));
      std::vector<double> weights;
      for (int64_t index = first; index < count && static_cast<double>(index) < place + reach; ++index)
      {
        weights.push_back(1 - std::abs(static_cast<double>(index) - place) / reach);
      }
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (size_t tap = 0; tap < weights.size(); ++tap)
      {
        const auto weight = static_cast<float>(weights[tap] / total);
        for (size_t from = (first + tap) * stride, to = cell * stride; to < result.size();
             from += count * stride, to += cells.size[axis] * stride)
        {
          std::transform(
            &field[from], &field[from] + stride, &result[to], &result[to], [weight](float value, float sum) {
              return sum + weight * value;
            });
        }
      }
    }
    field = std::move(result);
  }
  return field;
}

int64_t
MarginOf(const Box & box, int axis, double share)
{
  return std::max(static_cast<int64_t>(share * static_cast<double>(box.Extent(axis))), int64_t{ 2 });
}
} // namespace itk::icseg
