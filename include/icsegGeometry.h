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
#ifndef icsegGeometry_h
#define icsegGeometry_h

#include "icsegGrid.h"

#include <string>

namespace itk::icseg
{
using Point = std::array<double, NumberOfAxes>;

inline Point
Cross(const Point & a, const Point & b)
{
  return { a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0] };
}

inline double
Dot(const Point & a, const Point & b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** a + factor * b */
inline Point
Moved(const Point & a, const Point & b, double factor)
{
  return { a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2] };
}

/** Where an image's pixels lie in physical space, with ITK's conventions. */
struct Geometry
{
  int                             dimension{ NumberOfAxes };
  Grid                            grid;
  Coordinates                     start{}; ///< ITK's index of the first pixel.
  Point                           origin{};
  std::array<Point, NumberOfAxes> axes{ Point{ 1, 0, 0 }, Point{ 0, 1, 0 }, Point{ 0, 0, 1 } }; ///< Unit vectors.
  double                          millimetresPerUnit{}; ///< Of the spacing and the origin. 0 if it is not known.

  /** `position` counts pixels from the first one. */
  Point
  ToPhysical(const Point & position) const;

  /** That of the axes: 1 or -1 if they are at right angles, and less if they are sheared. */
  double
  Determinant() const;

  /** Whether the axes are further from right angles than rounding explains. */
  bool
  IsSheared() const;

  double
  PixelVolume() const;
};

/** A vector in the image's pixels. */
Point
InPixels(const Point & vector, const Geometry & image);

/** In pixels. File formats round positions, so grids that differ by less are the same. */
constexpr double GridTolerance = 1e-3;

/** Throws an Error that says how `other`, which it calls `name`, lies on another grid than the image. */
void
VerifySameGrid(const Geometry &    image,
               const Geometry &    other,
               const std::string & name,
               double              tolerance = GridTolerance);

/** The same with one tolerance for the origin and spacing, in pixels, and another for the direction's cosines. */
void
VerifySameGrid(const Geometry &    image,
               const Geometry &    other,
               const std::string & name,
               double              tolerance,
               double              directionTolerance);
} // namespace itk::icseg

#endif
