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
#ifndef icsegAnswer_h
#define icsegAnswer_h

#include "boxes/icsegPatch.h"

namespace itk::icseg
{
/** A pixel that belongs to the thing, or does not. */
struct Click
{
  Coordinates pixel;
  bool        isInside;
};

/** The thing as one window shows it. */
struct Answer
{
  Field
  Shares() const;

  /** The cells that hold all of the thing. */
  Box
  Bounds() const;

  bool
  Holds(const Coordinates & pixel) const;

  /** The share of its union with the truth that it expects to have right. */
  double
  Confidence() const;

  /** The same thing in another window. */
  Field
  LogOddsIn(const Window & other) const;

  /** Where the thing stands clearly out of its surroundings, each cell's value decides, and not the prompt's size. */
  void
  WeighEvidence();

  /** Clears all but the piece at a pixel, or with none, the pieces that are far smaller than the largest. */
  void
  DropStrayPieces(const std::optional<Coordinates> & pixel);

  /** Takes from another answer in the same window only the change that a click asks for, as far as it is connected. */
  void
  Edit(Field proposal, const Click & click);

  std::shared_ptr<const Patch> patch;
  Field                        logOdds;
};

/** Those of a cell that is surely outside. */
constexpr float Excluded = -10;
} // namespace itk::icseg

#endif
