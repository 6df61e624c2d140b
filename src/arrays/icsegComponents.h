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
#ifndef icsegComponents_h
#define icsegComponents_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{

/** Labels from 1 to `count`, and 0 for cells that have none. */
struct Components : Array<uint32_t>
{
  using Array::Array;

  /** By label, from 0. */
  std::vector<uint64_t>
  Sizes() const;

  /** Clears all other labels, and numbers these anew. */
  void
  Keep(const std::vector<bool> & isKept);

  uint32_t count{};
};

/** The face-connected pieces of the cells that are set, or else of those that are not. */
Components
ConnectedComponents(const Mask & mask, bool areSet = true);

/** Groups the cells of the mask by the peak that each reaches by climbing within it. */
Components
WatershedOfPeaks(const Field & heights, const Mask & mask);

} // namespace itk::icseg

#endif
