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
#ifndef icsegSeeds_h
#define icsegSeeds_h

#include "graph/icsegNetwork.h"
#include "tasks/icsegObjects.h"

namespace itk::icseg
{
/** All that growing from seeds needs of an image, whatever the seeds: small cells, and how easily a walk crosses. */
struct Cells
{
  std::shared_ptr<const PieceMap> pieces;
  size_t                          count{};
  std::vector<Network::Tie>       ties;
  std::vector<uint32_t>           partOf;   ///< In the hierarchy of objects.
  std::vector<float>              leanings; ///< How strongly each is drawn to the seed of its object.
  Hierarchy                       hierarchy;
};

Cells
FindCells(const Objects & objects, Sweeper & sweeper, const ImageModel & model);

/** A region for each value of the seeds, with that value as its origin. */
Partition
GrowSeeds(const Cells & cells, Sweeper & sweeper, const NoiseLaw & law);
} // namespace itk::icseg

#endif
