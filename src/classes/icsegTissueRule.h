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
#ifndef icsegTissueRule_h
#define icsegTissueRule_h

#include "graph/icsegHierarchy.h"
#include "superpixels/icsegShapeGraph.h"

namespace itk::icseg
{

/** Merges slices of an image's levels, which need not be connected, unless an edge parts them. At a weight of 1 they
 * are tissues. */
Hierarchy
MergeIntoTissues(const ShapeGraph & shapes);

} // namespace itk::icseg

#endif
