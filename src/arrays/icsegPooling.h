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
#ifndef icsegPooling_h
#define icsegPooling_h

#include "arrays/icsegArray.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{

/** A coarse copy's place in the image. Each of its cells is the mean of a block of pixels. */
struct Pooling
{
  /** The least cells of these factors that cover `box`, counted from `anchor`. They may reach beyond the image. */
  static Pooling
  Covering(const Box & box, const Coordinates & factors, const Coordinates & anchor = {});

  /** With the spacing of the cells, given that of the pixels. */
  Grid
  Cells(const Point & spacing) const;

  Coordinates
  CellOf(const Coordinates & pixel) const;

  /** Where the middle of a pixel lies along an axis, in cells from the middle of the first. */
  double
  Position(int axis, double pixel) const
  {
    return (pixel - static_cast<double>(pixels.begin[axis]) + 0.5) / static_cast<double>(factors[axis]) - 0.5;
  }

  /** The inverse. */
  double
  PixelAt(int axis, int64_t cell) const
  {
    return static_cast<double>(pixels.begin[axis]) +
           (static_cast<double>(cell) + 0.5) * static_cast<double>(factors[axis]) - 0.5;
  }

  Box         pixels;
  Coordinates factors{ 1, 1, 1 };
};

/** The mean of each channel's values in each cell, or NaN where none is inside the mask. The windows must hold them. */
std::vector<Array<double>>
Pool(const Pooling & pooling, const Windows & windows, const ImageModel & model, const Executor & executor = {});

/** On so many cells, of the spacing 1, that divide the same space. It is blurred where they are fewer. */
Field
Resampled(const Field & field, const Coordinates & size);

/** Interpolates linearly between the cells of a grid, at given positions along each axis. */
class Interpolator
{
public:
  /** `positionOf(axis, index)` is in cells, for each index that `box` has along the axis. */
  template <typename TPositionOf, typename = std::invoke_result_t<TPositionOf, int, int64_t>>
  Interpolator(const Grid & cells, const Box & box, TPositionOf && positionOf)
    : m_Box(box)
  {
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      const int64_t last = cells.size[axis] - 1;
      for (int64_t index = box.begin[axis]; index < box.end[axis]; ++index)
      {
        const double position = std::clamp<double>(positionOf(axis, index), 0.0, static_cast<double>(last));
        const auto   lower = static_cast<int64_t>(position);
        m_Stops[axis].push_back(
          { lower, std::min(lower + 1, last), static_cast<float>(position - static_cast<double>(lower)) });
      }
    }
  }

  /** At the pixels of `box`, between cells that divide `covered` evenly. */
  Interpolator(const Grid & cells, const Box & box, const Box & covered)
    : Interpolator(cells, box, [&](int axis, int64_t pixel) {
      const double side = static_cast<double>(covered.Extent(axis)) / static_cast<double>(cells.size[axis]);
      return (static_cast<double>(pixel - covered.begin[axis]) + 0.5) / side - 0.5;
    })
  {}

  /** Fills `row` for the row of the box that begins at `start`. */
  void
  Row(const Field & field, const Coordinates & start, std::vector<float> & row) const;

  /** The label other than 0 that has the greatest weight at a pixel, or else 0. */
  uint32_t
  LabelAt(const Array<uint32_t> & labels, const Coordinates & pixel) const;

private:
  struct Stop
  {
    int64_t lower;
    int64_t upper;
    float   share;
  };

  Box                                         m_Box;
  std::array<std::vector<Stop>, NumberOfAxes> m_Stops;
};

} // namespace itk::icseg

#endif
