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
#include "icsegGeometry.h"

#include "icsegSegmentation.h"

#include <cmath>
#include <sstream>

namespace itk::icseg
{
Point
Geometry::ToPhysical(const Point & position) const
{
  Point point = origin;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const double distance = (static_cast<double>(start[axis]) + position[axis]) * grid.spacing[axis];
    for (int coordinate = 0; coordinate < NumberOfAxes; ++coordinate)
    {
      point[coordinate] += distance * axes[axis][coordinate];
    }
  }
  return point;
}

double
Geometry::Determinant() const
{
  const auto & [a, b, c] = axes;
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

bool
Geometry::IsSheared() const
{
  constexpr double Rounding = 1e-4;
  const auto       isOblique = [](const Point & a, const Point & b) {
    return std::abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) > Rounding;
  };
  return isOblique(axes[0], axes[1]) || isOblique(axes[0], axes[2]) || isOblique(axes[1], axes[2]);
}

double
Geometry::PixelVolume() const
{
  return grid.spacing[0] * grid.spacing[1] * grid.spacing[2] * (IsSheared() ? std::abs(Determinant()) : 1.0);
}

Point
InPixels(const Point & vector, const Geometry & image)
{
  Point pixels{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    pixels[axis] = Dot(vector, Cross(image.axes[(axis + 1) % NumberOfAxes], image.axes[(axis + 2) % NumberOfAxes])) /
                   image.Determinant() / image.grid.spacing[axis];
  }
  return pixels;
}

void
VerifySameGrid(const Geometry & image, const Geometry & other, const std::string & name, double tolerance)
{
  VerifySameGrid(image, other, name, tolerance, tolerance);
}

void
VerifySameGrid(const Geometry &    image,
               const Geometry &    other,
               const std::string & name,
               double              tolerance,
               double              directionTolerance)
{
  const int  dimension = std::max(image.dimension, other.dimension);
  const auto compare = [&](const char * property, const auto & expected, const auto & found, double allowed) {
    const auto isClose = [allowed](auto a, auto b) { return std::abs(static_cast<double>(a - b)) <= allowed; };
    if (std::equal(expected.begin(), expected.end(), found.begin(), isClose))
    {
      return;
    }
    std::ostringstream message;
    message.precision(9);
    const auto print = [&](const auto & values) {
      for (int axis = 0; axis < dimension; ++axis)
      {
        message << (axis == 0 ? "(" : ", ") << values[axis];
      }
      message << ')';
    };
    message << name << " is on another grid than the image: its " << property << " is ";
    print(found);
    message << " and not ";
    print(expected);
    throw Error(message.str() + '.');
  };
  const double finest = *std::min_element(image.grid.spacing.begin(), image.grid.spacing.begin() + image.dimension);
  compare("size", image.grid.size, other.grid.size, 0.0);
  compare("start index", image.start, other.start, 0.0);
  // A difference in spacing adds up along an axis. Headers round it to six digits or so.
  constexpr double Rounding = 1e-5;
  const auto       longest = static_cast<double>(*std::max_element(image.grid.size.begin(), image.grid.size.end()));
  const double coarsest = *std::max_element(image.grid.spacing.begin(), image.grid.spacing.begin() + image.dimension);
  const double drift = tolerance > GridTolerance ? INFINITY : std::max(0.1 * finest / longest, Rounding * coarsest);
  compare("spacing", image.grid.spacing, other.grid.spacing, std::min(tolerance * finest, drift));
  compare("origin", image.origin, other.origin, tolerance * finest);
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    compare("direction", image.axes[axis], other.axes[axis], directionTolerance);
  }
}
} // namespace itk::icseg
