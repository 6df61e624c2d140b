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
#ifndef icsegDataTerm_h
#define icsegDataTerm_h

#include "boxes/icsegPatch.h"

namespace itk::icseg
{

/** What each cell of a patch costs as part of the thing, beyond its cost as part of the surroundings. All are in nats.
 */
class DataTerm
{
public:
  /** `pulls` are further gains for belonging to the thing. */
  DataTerm(const Patch & patch, const Field & pulls);

  /** Takes the two histograms from a guess. Returns the code length of the patch under them, without the outline. */
  double
  Learn(const Field & shares);

  /** In units of an outline's price. Cells outside the box cost more than any outline saves. */
  Field
  Costs(float outlinePrice, float bonus = 0) const;

private:
  const Patch &      m_Patch;
  const Field &      m_Pulls;
  std::vector<float> m_Priors;

  std::vector<std::array<float, Patch::NumberOfBins>> m_CostOfBin; ///< For each channel.
};

/** The price of a unit of outline at each cell, from 0 to 1. It is less across edges, and nothing where the image ends.
 */
Field
OutlineWeights(const Patch & patch);

} // namespace itk::icseg

#endif
