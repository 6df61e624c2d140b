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
#include "input/icsegImageFile.h"

#include "common/icsegUnits.h"

#include <cmath>
#include <cstring>

namespace itk::icseg::command
{
void
ImageFile::VerifyGeometry() const
{
  constexpr double MostPixels = 0x1p40;
  double           pixels = 1.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    pixels *= static_cast<double>(std::max<int64_t>(geometry.grid.size[axis], 0));
    if (!std::isnormal(geometry.grid.spacing[axis]) || !std::isfinite(geometry.origin[axis]) ||
        !std::isnormal(Dot(geometry.axes[axis], geometry.axes[axis])))
    {
      throw Error("the header gives a spacing, origin or direction that is zero or not a number.");
    }
  }
  if (pixels == 0 || pixels * samples * volumes > MostPixels)
  {
    throw Error(pixels == 0 ? "the image has no pixels." : "the header gives a size past the limit of 2^40 pixels.");
  }
  if (constexpr double Flat = 1e-6; std::abs(geometry.Determinant()) < Flat)
  {
    throw Error("the header gives directions that lie in one plane.");
  }
}

void
ImageFile::SetStep(int axis, const Point & step)
{
  geometry.grid.spacing[axis] = std::sqrt(Dot(step, step));
  for (int coordinate = 0; coordinate < NumberOfAxes; ++coordinate)
  {
    geometry.axes[axis][coordinate] = step[coordinate] / geometry.grid.spacing[axis] + 0.0;
  }
}

void
ImageFile::ConvertFrom(double millimetresPerUnit)
{
  storedUnit = millimetresPerUnit;
  viewerGeometry = storedUnit != 1 ? std::optional(geometry) : std::nullopt;
  geometry = Rescaled(geometry, storedUnit);
  geometry.millimetresPerUnit = 1.0;
}

void
ImageFile::GuessColour()
{
  isColour = isColour || ((samples == 3 || samples == 4) && SizeOf(type) == 1);
  hasAlpha = hasAlpha || (isColour && samples == 4);
}

void
VerifyHolds(uint64_t held, uint64_t promised, const char * unit)
{
  if (held < promised)
  {
    throw Error("the file is truncated: it holds " + std::to_string(held) + " of the " + std::to_string(promised) +
                ' ' + unit + " that its header promises.");
  }
}

void
WidenHalves(char * values, uint64_t count)
{
  for (uint64_t index = count; index-- > 0;)
  {
    uint16_t half = 0;
    std::memcpy(&half, values + index * sizeof(half), sizeof(half));
    const int   exponent = half >> 10 & 31;
    const int   digits = (half & 1023) + (exponent > 0 ? 1024 : 0);
    const float size = exponent == 31 ? NAN : std::ldexp(static_cast<float>(digits), std::max(exponent, 1) - 25);
    const float value = half >> 15 ? -size : size;
    std::memcpy(values + index * sizeof(value), &value, sizeof(value));
  }
}

size_t
ChooseSeries(const std::vector<std::string> & descriptions, const std::string & choice)
{
  std::string list;
  for (size_t index = 0; index < descriptions.size(); ++index)
  {
    const std::string number = std::to_string(index + 1);
    if (choice.empty() ? descriptions.size() == 1 : choice == number)
    {
      return index;
    }
    list += (index == 0 ? " " : "; ") + number + " = " + descriptions[index];
  }
  throw Error((choice.empty() ? "it holds several series" : "no single series is " + choice) +
              ". Choose with --series:" + list);
}
} // namespace itk::icseg::command
