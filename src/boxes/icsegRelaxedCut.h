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
#ifndef icsegRelaxedCut_h
#define icsegRelaxedCut_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{

/** Finds the set of cells whose costs, plus the weighted area of its outline, are least.
 *
 * It is a minimum cut in its relaxed form (Chan, Esedoglu and Nikolova, 2006), solved by the primal-dual method of
 * Chambolle and Pock (2011). Unlike a cut of the grid's faces it favours no direction, and it can go on from its last
 * solution when the costs change. */
class RelaxedCut
{
public:
  /** `weights` price a unit of outline at each cell, where the unit of length is `cellSide`. The array's outermost
   * cells must start at 0, and their costs must keep them there. */
  RelaxedCut(Field start, const Field & weights, double cellSide);

  void
  Improve(const Field & costs, int iterations);

  /** From 0 to 1 for each cell. Those above a half are the set. */
  const Field &
  GetShares() const
  {
    return m_Shares;
  }

  /** The weighted area of a set's outline. */
  double
  OutlineOf(const Field & shares) const;

private:
  const Field &                                m_Weights;
  Field                                        m_Shares;
  std::vector<float>                           m_Leads; ///< The shares, carried on by their last change.
  std::array<std::vector<float>, NumberOfAxes> m_Flows;
  std::array<int64_t, NumberOfAxes>            m_Strides{};
  std::array<float, NumberOfAxes>              m_Scales{};
};

} // namespace itk::icseg

#endif
