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
#ifndef icsegTints_h
#define icsegTints_h

#include "common/icsegSegmentStyle.h"

#include <set>

namespace itk::icseg::command
{
/** For a label whose neighbours are not known. */
Colour
AnyTint(uint32_t label);

/** A colour for each label that is far in hue from those of its neighbours. Red, green and blue run from 0 to 1. */
std::map<uint32_t, Colour>
ChooseTints(const std::map<uint32_t, std::set<uint32_t>> & neighbours, const std::map<uint32_t, uint64_t> & areas);
} // namespace itk::icseg::command

#endif
