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
#ifndef icsegArray_h
#define icsegArray_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"

#include <cmath>
#include <numeric>
#include <vector>

namespace itk::icseg
{

/** A small image that is held whole, in raster order. Its elements are called cells. */
template <typename T>
struct Array
{
  Array() = default;

  explicit Array(const Grid & cells, T value = {})
    : grid(cells)
    , values(cells.Whole().NumberOfPixels(), value)
  {}

  /** An array on the same grid, with `valueAt(index)` in each cell. */
  template <typename TValueAt>
  static Array
  From(const Grid & cells, TValueAt && valueAt)
  {
    Array array(cells);
    for (size_t index = 0; index < array.size(); ++index)
    {
      array[index] = static_cast<T>(valueAt(index));
    }
    return array;
  }

  size_t
  size() const
  {
    return values.size();
  }

  T &
  operator[](size_t index)
  {
    return values[index];
  }
  const T &
  operator[](size_t index) const
  {
    return values[index];
  }

  T &
  At(const Coordinates & cell)
  {
    return values[grid.Whole().Offset(cell)];
  }
  const T &
  At(const Coordinates & cell) const
  {
    return values[grid.Whole().Offset(cell)];
  }

  /** A copy of some cells. */
  Array
  Part(const Box & box) const
  {
    Array part(Grid{ { box.Extent(0), box.Extent(1), box.Extent(2) }, grid.spacing });
    box.ForEachRow([&](const Coordinates & row) { std::copy_n(&At(row), box.Extent(0), &part[box.Offset(row)]); });
    return part;
  }

  /** Copies a smaller array in, with its first cell at `first`. */
  void
  Paste(const Array & part, const Coordinates & first)
  {
    part.grid.Whole().ForEachRow([&](const Coordinates & row) {
      std::copy_n(&part.At(row), part.grid.size[0], &At({ first[0], first[1] + row[1], first[2] + row[2] }));
    });
  }

  int64_t
  Stride(int axis) const
  {
    return axis == 0 ? 1 : axis == 1 ? grid.size[0] : grid.size[0] * grid.size[1];
  }

  /** Calls `visit(index, neighbour, axis)` once for each face between two cells. */
  template <typename TVisitor>
  void
  ForEachFace(TVisitor && visit) const
  {
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      Box lower = grid.Whole();
      --lower.end[axis];
      lower.ForEachRow([&, stride = Stride(axis)](const Coordinates & start) {
        for (int64_t index = grid.Whole().Offset(start), end = index + lower.Extent(0); index < end; ++index)
        {
          visit(static_cast<size_t>(index), static_cast<size_t>(index + stride), axis);
        }
      });
    }
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(grid, values);
  }

  Grid           grid;
  std::vector<T> values;
};

using Field = Array<float>;
using Mask = Array<uint8_t>;

} // namespace itk::icseg

#endif
