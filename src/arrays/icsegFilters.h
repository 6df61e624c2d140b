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
#ifndef icsegFilters_h
#define icsegFilters_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{

// Lengths are in the unit of the spacing. Beyond its ends, a field repeats its last cell.

/** With a Gaussian of this deviation. */
Field
Smoothed(Field field, double deviation);

/** The same with a deviation in cells along each axis. */
Field
SmoothedInCells(Field field, const Point & deviations);

/** What Smoothed() multiplies the deviation of white noise by. */
double
GainOfNoise(const Grid & grid, double deviation);

/** The least value within a box that reaches so far from each cell. */
Field
Eroded(Field field, double reach);

Field
Dilated(Field field, double reach);

/** The sum of the squared steps between neighbours, where both are numbers. */
double
Variation(const Field & field);

/** The value that this share of the others lies below. NaN is passed over, and is the result if there is nothing else.
 */
float
QuantileOf(std::vector<float> values, double share);

/** Gives each cell that is not a number the value of a nearby one that is, or else 0. */
void
FillGaps(Field & field);

} // namespace itk::icseg

#endif
