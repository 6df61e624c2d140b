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

#include "arrays/icsegComponents.h"
#include "particles/icsegParticleNetwork.h"

namespace itk::icseg
{

/** How many cells a disc or ball of this radius has. */
double
CellsInBall(const Grid & grid, double radius);

/** Parts what the network sees into particles of about this radius.
 *
 * It cuts wherever there may be a neck or a valley, and merges two pieces again while one ellipsoid describes them more
 * briefly than two. Panagiotakis and Argyros (2020) count cells by such a criterion on shape. */
Components
PartClumps(const Prediction & prediction, double radius, const ShapeCosts & costs);

} // namespace itk::icseg

#endif
