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
#ifndef icsegUNet_h
#define icsegUNet_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{
/** A small U-Net (Ronneberger et al., 2015), with the layers of fitting/unet.py. */
struct UNet
{
  /** For the network of a plane, the inputs' axis of one cell may be any. */
  std::vector<Field>
  Apply(const std::vector<Field> & inputs) const;

  int              dimension;
  std::vector<int> widths; ///< The channels of each level, from the finest on.
  int              outputs;
  const int16_t *  weights;
};

/** The share at these log odds, which is never 0. Rounding hides the last digit, in which libraries differ. */
inline float
ShareAt(double logOdds)
{
  return static_cast<float>(1 / (1 + std::exp(-std::max(logOdds, -30.0))));
}
} // namespace itk::icseg

#endif
