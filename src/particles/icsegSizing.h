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
#ifndef icsegSizing_h
#define icsegSizing_h

#include "particles/icsegDetection.h"
#include "particles/icsegPyramid.h"

namespace itk::icseg
{

struct Sizing
{
  std::vector<Scale> scales;     ///< The main one first, and all of one sign. None if no blob stands out of the noise.
  double             evidence{}; ///< Of the main one. It rises with the unit of the brightness, to the power 3/4.
};

/** The network looks around the blobs of each size and sign, and the particles that it is sure of are their evidence.
 */
Sizing
FindScales(const Samples & samples, const Pyramid & pyramid, const Parameters & parameters, const Executor & executor);
} // namespace itk::icseg

#endif
