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
#ifndef icsegBoxNetwork_h
#define icsegBoxNetwork_h

#include "network/icsegUNet.h"

namespace itk::icseg
{
/** All that the network is told of a window, cell by cell. */
struct Question
{
  Field values;
  Field guess; ///< The last answer's shares, or at first a core that stands in for them.
  bool  isFirst{};
  Field bounds; ///< 1 in a box, 0 where there is none, and -1 where the thing cannot be.
  Field insideMarks;
  Field outsideMarks;
};

/** The network that tells the thing from its surroundings, and mends its own last answer. */
struct BoxNetwork
{
  static const BoxNetwork &
  For(int dimension);

  /** From 0 to 1, halfway between a cell's value and its rank, and lightly smoothed. */
  static Field
  LevelsOf(const Field & values);

  /** A network sees only nearby cells, so some of these compare each cell with the whole of the guess. */
  static std::vector<Field>
  InputsOf(const Question & question);

  /** The log odds that each cell belongs to the thing. */
  Field
  Answer(const Question & question) const
  {
    return net.Apply(InputsOf(question)).front();
  }

  UNet    net;
  int64_t side; ///< Of a window, in cells.
};
} // namespace itk::icseg

#endif
