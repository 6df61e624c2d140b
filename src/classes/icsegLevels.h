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
#ifndef icsegLevels_h
#define icsegLevels_h

// Groups regions into classes by their levels, wherever they lie.

#include "graph/icsegRegionGraph.h"

namespace itk::icseg
{
/** Groups the regions into narrow slices of level, which are as many as there may be classes. */
Grouping
SliceLevels(const RegionGraph & graph, const NoiseLaw & law);

/** Sorts the slices into at most `count` classes by Ward's method, and then moves each to the class of the nearest
 * level until none moves (Lloyd's). Sweeps would take the levels the same way, but each reads the image. */
Grouping
SortSlices(const RegionGraph & slices, size_t count, const NoiseLaw & law);

/** The number of classes, each with a spread of its own, that describes the slices' levels most briefly.
 *
 * A class with a share p of the weight, whose levels have the deviation s, takes p (ln s - ln p) nats (Kittler and
 * Illingworth, 1986). So a rare and varied tissue such as bone is worth a class, while it never pays to cut a Gaussian
 * in two. The candidates are the nodes of Ward's tree. No spread counts as less than `leastSpread`. */
size_t
CountSpreads(const RegionGraph & slices, const NoiseLaw & law, double leastSpread);

/** The classes at which the criterion is lowest, on the path that merges the levels of the `finest`. */
Grouping
ChooseCount(const RegionGraph & regions, Grouping finest, const NoiseLaw & law, const Criterion & criterion);
} // namespace itk::icseg

#endif
