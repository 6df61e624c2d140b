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
#ifndef icsegObjects_h
#define icsegObjects_h

#include "graph/icsegObjectRule.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** The objects at every weight. */
struct Objects
{
  Grouping
  GroupsAt(double weight) const
  {
    return hierarchy.At(ObjectRule::StrengthAt(weight));
  }

  Partition
  At(double weight, const NoiseLaw & law) const;

  Partition parts; ///< Atoms, with the certain joins made. Their origins are their numbers in the hierarchy.
  Hierarchy hierarchy;
};

/** The pieces that objects are made of. `shapes` has a part for each of `groups`. */
struct Atoms
{
  Partition  pieces;
  Grouping   groups;
  ShapeGraph shapes;
};

Atoms
FindAtoms(const Partition & regions, Sweeper & sweeper);

/** What becomes of walls and flanks. */
enum class WideBoundaries : uint8_t
{
  Kept,
  Divided ///< Among the things on their sides, at every weight.
};

Objects
JoinAtoms(Atoms atoms, Sweeper & sweeper, const NoiseLaw & law, WideBoundaries wideBoundaries);

} // namespace itk::icseg

#endif
