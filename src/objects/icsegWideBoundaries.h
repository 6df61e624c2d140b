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
#ifndef icsegWideBoundaries_h
#define icsegWideBoundaries_h

#include "superpixels/icsegShapeGraph.h"

namespace itk::icseg
{

// Some parts are no things, but wide boundaries between things. Each function marks them, or returns nothing.

/** A wall is a network of thin lines, all brighter or all darker than the many cells that they part. */
std::vector<bool>
FindWalls(const ShapeGraph & objects);

/** A flank is a strip of the slope between two far wider things. */
std::vector<bool>
FindFlanks(const ShapeGraph & objects);

} // namespace itk::icseg

#endif
