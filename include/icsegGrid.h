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
#ifndef icsegGrid_h
#define icsegGrid_h

#include <algorithm>
#include <array>
#include <cstdint>

namespace itk::icseg
{
/** Every image has three axes here. An axis of one pixel takes no part, which is how 2D images pass through. */
constexpr int NumberOfAxes = 3;

using Coordinates = std::array<int64_t, NumberOfAxes>;

/** The pixels from `begin` up to but not including `end`. */
struct Box
{
  Coordinates begin{};
  Coordinates end{};

  /** So many pixels of a row. */
  static Box
  OfRun(const Coordinates & start, int64_t length)
  {
    return { start, { start[0] + length, start[1] + 1, start[2] + 1 } };
  }

  int64_t
  Extent(int axis) const
  {
    return end[axis] - begin[axis];
  }

  bool
  Empty() const
  {
    return Extent(0) <= 0 || Extent(1) <= 0 || Extent(2) <= 0;
  }

  int64_t
  NumberOfPixels() const
  {
    return Empty() ? 0 : Extent(0) * Extent(1) * Extent(2);
  }

  /** A pixel's place in the raster order of this box. */
  int64_t
  Offset(const Coordinates & pixel) const
  {
    return pixel[0] - begin[0] + Extent(0) * (pixel[1] - begin[1] + Extent(1) * (pixel[2] - begin[2]));
  }

  /** The inverse of Offset(). */
  Coordinates
  PixelAt(int64_t offset) const
  {
    const int64_t row = offset / Extent(0);
    return { begin[0] + offset % Extent(0), begin[1] + row % Extent(1), begin[2] + row / Extent(1) };
  }

  Box
  Intersection(const Box & other) const
  {
    Box common;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      common.begin[axis] = std::max(begin[axis], other.begin[axis]);
      common.end[axis] = std::min(end[axis], other.end[axis]);
    }
    return common;
  }

  /** The smallest box that holds both. An empty one adds nothing. */
  Box
  Hull(const Box & other) const
  {
    Box hull = Empty() ? other : *this;
    for (int axis = 0; axis < NumberOfAxes && !other.Empty(); ++axis)
    {
      hull.begin[axis] = std::min(hull.begin[axis], other.begin[axis]);
      hull.end[axis] = std::max(hull.end[axis], other.end[axis]);
    }
    return hull;
  }

  bool
  Contains(const Coordinates & pixel) const
  {
    return !Intersection(OfRun(pixel, 1)).Empty();
  }

  Box
  Padded(const Coordinates & margin) const
  {
    Box padded = *this;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      padded.begin[axis] -= margin[axis];
      padded.end[axis] += margin[axis];
    }
    return padded;
  }

  /** Calls `visit` with the first pixel of each row, in raster order. */
  template <typename TVisitor>
  void
  ForEachRow(TVisitor && visit) const
  {
    if (Empty())
    {
      return;
    }
    for (int64_t z = begin[2]; z < end[2]; ++z)
    {
      for (int64_t y = begin[1]; y < end[1]; ++y)
      {
        visit(Coordinates{ begin[0], y, z });
      }
    }
  }

  /** Calls `visit` with each pixel, in raster order. */
  template <typename TVisitor>
  void
  ForEachPixel(TVisitor && visit) const
  {
    ForEachRow([&](Coordinates pixel) {
      for (; pixel[0] < end[0]; ++pixel[0])
      {
        visit(pixel);
      }
    });
  }
};

struct Grid
{
  Coordinates                      size{ 1, 1, 1 };
  std::array<double, NumberOfAxes> spacing{ 1.0, 1.0, 1.0 };

  Box
  Whole() const
  {
    return { {}, size };
  }

  /** The number of axes with more than one pixel. */
  int
  Dimension() const
  {
    return int{ size[0] > 1 } + int{ size[1] > 1 } + int{ size[2] > 1 };
  }

  /** The slowest axis with more than one pixel, along which images are streamed. */
  int
  SliceAxis() const
  {
    return size[2] > 1 ? 2 : int{ size[1] > 1 };
  }

  int64_t
  NumberOfSlices() const
  {
    return size[SliceAxis()];
  }

  int64_t
  PixelsPerSlice() const
  {
    return Whole().NumberOfPixels() / NumberOfSlices();
  }

  Box
  Slices(int64_t begin, int64_t end) const
  {
    Box box = Whole();
    box.begin[SliceAxis()] = begin;
    box.end[SliceAxis()] = end;
    return box;
  }

  /** The box with a margin along each axis of more than one pixel. It may reach beyond the image. */
  Box
  WithMargin(const Box & box, int64_t margin) const
  {
    return box.Padded({ size[0] > 1 ? margin : 0, size[1] > 1 ? margin : 0, size[2] > 1 ? margin : 0 });
  }

  /** The thickness of each piece but the last, when the image is streamed in `divisions` pieces. With 0 divisions, an
   * image of up to 2^26 pixels is one piece, and a larger one has pieces of about 2^24. */
  int64_t
  SlicesPerDivision(unsigned int divisions) const
  {
    const int64_t pixels = Whole().NumberOfPixels();
    const int64_t count = divisions > 0 ? divisions : pixels <= int64_t{ 1 } << 26 ? 1 : pixels >> 24;
    return (NumberOfSlices() + count - 1) / count;
  }
};

/** Calls `visit` with the first and the last layer of pixels along each axis of more than one. */
template <typename TVisitor>
void
ForEachBorderSide(const Grid & grid, TVisitor && visit)
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    for (int64_t layer = 0; grid.size[axis] > 1 && layer < grid.size[axis]; layer += grid.size[axis] - 1)
    {
      Box side = grid.Whole();
      side.begin[axis] = layer;
      side.end[axis] = layer + 1;
      visit(side);
    }
  }
}
} // namespace itk::icseg

#endif
