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
#ifndef icsegBorders_h
#define icsegBorders_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** The regions that touch the edge of the image or the mask, some of them more than once. */
std::vector<uint32_t>
RegionsAtBorder(PassRunner & runner, const Labelling & labels, bool countsEndSlices);
} // namespace itk::icseg

#endif
