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
#ifndef icsegEnlargement_h
#define icsegEnlargement_h

#include "model/icsegSurvey.h"

namespace itk::icseg
{

/** Along each axis, 3 or 4 if the image's pixels were repeated or linearly interpolated so many times, and else 1.
 * Its second differences then vanish periodically. */
Coordinates
EnlargementOf(const std::vector<SampleLine> & lines);

} // namespace itk::icseg

#endif
