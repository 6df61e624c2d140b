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
#ifndef icsegQuartiles_h
#define icsegQuartiles_h

#include "measures/icsegDistribution.h"

namespace itk::icseg
{
/** The quartiles of some values, from the histogram of a window that holds them all.
 *
 * An outlier widens the bins. So the values are counted again in ever narrower windows, until the bins are fine enough.
 */
struct Quartiles
{
  using Window = std::array<double, 2>;

  /** Between the two nearest ranks it is interpolated. */
  double
  At(double share) const;

  /** Whether they are right to 1% of the distance between the first and the third, or to one grey level. */
  bool
  AreSettled() const;

  Window
  NarrowerWindow() const;

  double       count{}; ///< Of all the values.
  double       below{}; ///< How many lie below the window.
  Distribution within;
};
} // namespace itk::icseg

#endif
