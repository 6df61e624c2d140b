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
#ifndef icsegWindow_h
#define icsegWindow_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{
/** A box of pixels, which may reach beyond the image, divided into the cells that a network sees. */
struct Window
{
  /** Where the middle of a cell lies along an axis. The first pixel of the image reaches from 0 to 1. */
  double
  Centre(int axis, int64_t cell) const
  {
    return static_cast<double>(pixels.begin[axis]) + (static_cast<double>(cell) + 0.5) * Side(axis);
  }

  /** That of a cell, in pixels. */
  double
  Side(int axis) const
  {
    return static_cast<double>(pixels.Extent(axis)) / static_cast<double>(cells.size[axis]);
  }

  /** The cell that holds the middle of a pixel, or else the nearest. */
  Coordinates
  CellOf(const Coordinates & pixel) const;

  /** The cells whose middles lie in a box of pixels. */
  Box
  CellsIn(const Box & box) const;

  /** The pixels that some cells cover. */
  Box
  PixelsOf(const Box & box) const;

  /** Resamples a field that divides `covered` evenly, through a tent as wide as its cells or these. Its ends repeat. */
  Field
  Sample(Field field, const Box & covered) const;

  Box  pixels;
  Grid cells;
};

/** A share of a box's extent, and at least 2 pixels. */
int64_t
MarginOf(const Box & box, int axis, double share);
} // namespace itk::icseg

#endif
