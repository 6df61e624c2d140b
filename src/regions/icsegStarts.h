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
#ifndef icsegStarts_h
#define icsegStarts_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** Areas of one value. */
Partition
FindFlatAreas(PassRunner & runner);

/** A grid with the given number of blocks along each axis. It cuts the regions, if any are given. */
Partition
LayBlocks(PassRunner & runner, int64_t blocks, const Partition * regions = nullptr);

/** Within each tile, up to the given share of the prices. */
Partition
FusePixels(PassRunner & runner, const Prices & prices, double share = 1.0);
} // namespace itk::icseg

#endif
