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
#ifndef icsegClumps_h
#define icsegClumps_h

#include "fields/icsegComponents.h"

namespace itk::icseg
{

/** How many cells a disc or ball of this radius has. */
double
CellsInBall(const Grid & grid, double radius);

/** Parts the clumps of a mask into particles of about this radius. `heights` are the smoothed image above its
 * background.
 *
 * It cuts wherever there may be a neck or a valley, and joins two pieces again while one ellipsoid describes them more
 * briefly than two. Panagiotakis and Argyros (2020) count cells by such a criterion on shape. */
Components
PartClumps(const Mask & inside, const Field & heights, double radius);

} // namespace itk::icseg

#endif
