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
#ifndef icsegEnlargedObjects_h
#define icsegEnlargedObjects_h

#include "arrays/icsegPooling.h"
#include "objects/icsegObjects.h"

namespace itk::icseg
{

/** The cells in which an enlarged image is searched for objects, unless that copy would be too large to hold. */
std::optional<Pooling>
OriginalCellsOf(const Survey & survey, const Parameters & parameters, const Grid & grid);

/** Finds the objects of a copy in such cells, in this process, and brings them back to the image. */
Objects
FindObjectsInCells(const Pooling & pooling, Parameters parameters, PassRunner & runner, const NoiseLaw & law);

} // namespace itk::icseg

#endif
