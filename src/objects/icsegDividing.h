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
#ifndef icsegDividing_h
#define icsegDividing_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** Gives each pixel of the marked regions to the nearest other one, if that is within a few pixels. The origins are
 * the regions. */
Partition
DivideAmongNeighbours(PassRunner & runner, const Labelling & regions, const std::vector<bool> & isDivided);

} // namespace itk::icseg

#endif
