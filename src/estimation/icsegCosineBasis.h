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
#ifndef icsegCosineBasis_h
#define icsegCosineBasis_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{
/** The lowest terms of the orthonormal cosine transform of a field, which are those of the Laplacian too. */
class CosineBasis
{
public:
  CosineBasis(const Coordinates & cells, const Coordinates & terms);

  Field
  Analysed(Field field) const;

  Field
  Synthesised(Field coefficients) const;

  /** The sum of the squared steps between neighbours in a term's function. */
  float
  Steepness(const Coordinates & term) const
  {
    return m_Steepness[0][term[0]] + m_Steepness[1][term[1]] + m_Steepness[2][term[2]];
  }

private:
  Field
  AlongAxis(const Field & field, int axis, bool toTerms) const;

  Coordinates                                  m_Cells;
  Coordinates                                  m_Terms;
  std::array<std::vector<float>, NumberOfAxes> m_Cosines; ///< By term, and then by cell.
  std::array<std::vector<float>, NumberOfAxes> m_Steepness;
};
} // namespace itk::icseg

#endif
