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
#ifndef icsegSeeding_h
#define icsegSeeding_h

#include "passes/icsegPassRunner.h"
#include "seeds/icsegRandomWalk.h"

namespace itk::icseg
{
/** The regions, cut by a grid: a fine one near their boundaries, and a coarser one elsewhere. */
Partition
CutIntoCells(PassRunner & runner, const Partition & regions);

/** The seeds on each piece. This reads no image. Throws an Error for a value that cannot be a label. */
std::vector<Mark>
FindMarks(PassRunner & runner, const Labelling & cells);

/** Each cell's region is a seed's value, Mark::Contested, or 0 to leave it out. In a contested cell, each pixel takes
 * the nearest seed. Origins are the seeds' values. */
Partition
SpreadSeeds(PassRunner & runner, const Labelling & cells);
} // namespace itk::icseg

#endif
