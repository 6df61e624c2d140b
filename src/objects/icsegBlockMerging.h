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
#ifndef icsegBlockMerging_h
#define icsegBlockMerging_h

#include "passes/icsegPassRunner.h"
#include "superpixels/icsegShapeGraph.h"

namespace itk::icseg
{

/** Makes the first rounds of certain merges block by block, so that the sums of all superpixels are never in one place.
 * Superpixels that lie in two blocks wait. The tiles' notes must hold their sums. Returns the parts, and their sums. */
std::pair<Grouping, ShapeGraph>
MergeInBlocks(PassRunner & runner, const Labelling & superpixels, size_t numberOfSuperpixels);

} // namespace itk::icseg

#endif
