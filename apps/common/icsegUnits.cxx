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
#include "common/icsegUnits.h"

#include "common/icsegText.h"

namespace itk::icseg::command
{

namespace
{
/** Each with its symbol first. Micro and angstrom come in UTF-8, in Latin-1 and as ImageJ's escapes. */
const std::array<std::pair<double, const char *>, 8> Units{
  { { 1e3, "m meter metre" },
    { 10, "cm centimeter centimetre" },
    { 1, "mm millimeter millimetre" },
    { 25.4, "inch in inches" },
    { 1e-3, "um micron micrometer micrometre \xC2\xB5m \xCE\xBCm \xB5m \\u00b5m" },
    { 1e-6, "nm nanometer nanometre" },
    { 1e-7, "angstrom \xC3\x85 \xE2\x84\xAB \\u00c5" },
    { 1e-9, "pm picometer picometre" } }
};
} // namespace

std::optional<double>
MillimetresIn(const std::string & unit)
{
  const std::string text = Lowered(Trimmed(unit));
  for (const auto & [millimetres, spellings] : Units)
  {
    for (const std::string & spelling : Words(spellings))
    {
      if (text == spelling || (spelling.size() > 4 && text == spelling + 's'))
      {
        return millimetres;
      }
    }
  }
  return std::nullopt;
}

std::string
SymbolOf(double millimetres)
{
  const auto * unit =
    std::find_if(Units.begin(), Units.end(), [&](const auto & each) { return each.first == millimetres; });
  return unit == Units.end() ? "mm" : Words(unit->second).front();
}

Geometry
Rescaled(Geometry geometry, double factor)
{
  for (int axis = 0; axis < geometry.dimension; ++axis)
  {
    geometry.grid.spacing[axis] *= factor;
    geometry.origin[axis] *= factor;
  }
  return geometry;
}

} // namespace itk::icseg::command
