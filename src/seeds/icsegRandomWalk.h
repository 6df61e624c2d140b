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
#ifndef icsegRandomWalk_h
#define icsegRandomWalk_h

#include "icsegExecutor.h"
#include "seeds/icsegLaplacianSolver.h"

namespace itk::icseg
{
/** Some pixels of a node bear a seed. */
struct Mark
{
  /** What a node with several different seeds gets. No seed has this value. */
  static constexpr uint32_t Contested = UINT32_MAX;

  uint32_t node;
  uint32_t seed;
  uint32_t pixels;
};

/** For each node, the seed that a random walk from it most likely meets first (Grady, 2006), or 0 if it can meet none.
 * There is at most one mark for a node and a seed. `poll` is called on the calling thread, and may throw. */
std::vector<uint32_t>
WalkToSeeds(size_t                                             nodes,
            const std::vector<LaplacianSolver::WeightedEdge> & ties,
            const std::vector<Mark> &                          marks,
            const Executor &                                   executor,
            const std::function<void()> &                      poll);
} // namespace itk::icseg

#endif
