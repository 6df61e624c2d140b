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
#ifndef icsegSuperpixels_h
#define icsegSuperpixels_h

#include "passes/icsegPassRunner.h"
#include "superpixels/icsegShapeGraph.h"
#include "superpixels/icsegWatershed.h"

namespace itk::icseg
{
/** The pieces of a watershed that starts from the regions, and their sums.
 * If it `leavesNotes`, each tile's sums are packed into its note instead, for MergeInBlocks(). */
std::pair<Partition, ShapeGraph>
CutIntoSuperpixels(PassRunner &                runner,
                   const Partition &           regions,
                   const Watershed::Settings & settings,
                   bool                        leavesNotes = false);
} // namespace itk::icseg

#endif
