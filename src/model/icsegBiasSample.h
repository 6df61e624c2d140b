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
#ifndef icsegBiasSample_h
#define icsegBiasSample_h

#include "model/icsegBiasField.h"

namespace itk::icseg
{
/** The sampled points that have a signal, as the fit of a bias field needs them.
 *
 * A point's features are the logarithm of each channel, and then that of its roughness. Roughness tells a pixel on an
 * edge from one of the same value amid a tissue, whatever the gain. */
struct BiasSample
{
  /** The sample is empty if too few points have a signal. */
  BiasSample(const std::vector<SamplePoint> & points, const Grid & grid);

  const double *
  TermsAt(size_t point) const
  {
    return &terms[point * BiasField::Terms().size()];
  }

  int                              channels{};
  size_t                           size{};
  BiasField                        frame;    ///< Has the polynomial's variables, and no coefficients.
  std::vector<std::vector<double>> features; ///< Each has an entry for each point.
  std::vector<double>              terms;    ///< The polynomial's, for one point after another.
};
} // namespace itk::icseg

#endif
