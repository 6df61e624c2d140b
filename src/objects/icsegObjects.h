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

#include "method/icsegMethod.h"
#include "objects/icsegObjectRule.h"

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

  Partition parts; ///< Superpixels, with the certain merges made. Their origins are their numbers in the hierarchy.
  Hierarchy hierarchy;
};

/** The pieces that objects are made of. `shapes` has a part for each of `groups`. */
struct Superpixels
{
  Partition  pieces;
  Grouping   groups;
  ShapeGraph shapes;
};

Superpixels
FindSuperpixels(const Problem & problem, const RetainedState & state);

/** What becomes of walls and flanks. */
enum class WideBoundaries : uint8_t
{
  Kept,
  Divided ///< Among the things on their sides, at every weight.
};

Objects
MergeSuperpixels(Superpixels superpixels, PassRunner & runner, const NoiseLaw & law, WideBoundaries wideBoundaries);

/** Merges superpixels by a fitted rule, so that a boundary stays only where the image has an edge. */
class ObjectsMethod : public Method
{
public:
  Segmentation
  Run(const Problem & problem, Survey survey) const override;

  Segmentation
  Revise(const Problem & problem, const Segmentation & earlier) const override;

  std::vector<ReportEntry>
  Report(const Summary & summary, const Parameters & parameters) const override;
};
} // namespace itk::icseg

#endif
