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
#ifndef icsegLineShapes_h
#define icsegLineShapes_h

#include "model/icsegSurvey.h"

#include <optional>

namespace itk::icseg
{
// Both look at the first channel.

/** Over how many pixels the highest edges rise, at their steepest pace. It is 1 for sharp ones. */
double
EdgeWidth(const std::vector<SampleLine> & lines);

/** Dense thin lines pass for smooth noise, but unlike noise they all point one way. Among such lines, this gives the
 * sigma that the finest bends show. */
std::optional<double>
NoiseAmongThinLines(const std::vector<SampleLine> & lines);
} // namespace itk::icseg

#endif
