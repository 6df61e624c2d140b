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
#ifndef icsegUnits_h
#define icsegUnits_h

#include "icsegGeometry.h"

#include <optional>

namespace itk::icseg::command
{

/** Nothing if the text is no unit of length. */
std::optional<double>
MillimetresIn(const std::string & unit);

/** The usual symbol of the unit that has so many millimetres. */
std::string
SymbolOf(double millimetres);

/** With all lengths multiplied. */
Geometry
Rescaled(Geometry geometry, double factor);

} // namespace itk::icseg::command

#endif
