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
#ifndef icsegBiasMixture_h
#define icsegBiasMixture_h

#include "model/icsegBiasSample.h"

namespace itk::icseg
{
/** A mixture of Gaussians over a sample's features, with a polynomial added to each channel's logarithm. The two are
 * fitted in turn, after Van Leemput, Maes, Vandermeulen and Suetens (1999). */
class BiasMixture
{
public:
  /** The components start as equal shares of the points, by brightness. The sample must outlive the mixture. */
  BiasMixture(const BiasSample & sample, int components);

  /** Settles the components and polynomials of the given degree on each other. */
  void
  Fit(int degree, int dimension);

  int
  Degree() const
  {
    return m_Degree;
  }

  /** Of the sample's description, by BIC. */
  double
  Length() const
  {
    return m_Length;
  }

  const std::vector<double> &
  Coefficients(int channel) const
  {
    return m_Coefficients[channel];
  }

private:
  struct Component
  {
    double              share{};
    std::vector<double> means; ///< One for each feature.
    std::vector<double> deviations;
    std::vector<double> membership; ///< Of each point.
  };

  void
  FitComponents();

  /** Returns the log-likelihood. */
  double
  AssignPoints();

  void
  FitPolynomial(int channel);

  const BiasSample *               m_Sample;
  std::vector<std::vector<double>> m_Corrected; ///< The features, less the polynomials.
  std::vector<Component>           m_Components;
  std::vector<std::vector<double>> m_Coefficients;
  int                              m_Degree{};
  double                           m_Length{};
};
} // namespace itk::icseg

#endif
