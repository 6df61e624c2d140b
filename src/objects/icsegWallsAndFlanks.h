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
#ifndef icsegWallsAndFlanks_h
#define icsegWallsAndFlanks_h

#include "objects/icsegObjects.h"

namespace itk::icseg
{

/** Gives the pixels of objects that are only wide boundaries to the things on their sides. `shapes` are those of the
 * objects' parts. */
void
DivideWallsAndFlanks(Objects & objects, const ShapeGraph & shapes, PassRunner & runner, const NoiseLaw & law);

} // namespace itk::icseg

#endif
