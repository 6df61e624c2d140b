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
#ifndef icsegDetection_h
#define icsegDetection_h

#include "fields/icsegComponents.h"

namespace itk::icseg
{

/** What an image's particles are like. */
struct Look
{
  double radius{};         ///< In the unit of the spacing.
  double contrast{};       ///< How far a usual one rises above its background.
  double noisiness{ 1.0 }; ///< The noise within one, over that of the image's quiet parts.
};

struct Detection
{
  Components labels;
  Field      excess; ///< Positive inside the particles. Its zeros are their outlines, to less than a cell.

  std::vector<float> heights; ///< Above the background, by label.
};

/** Finds the bright particles in a field, whose cells have white noise of this deviation, or its equivalent. */
Detection
Detect(const Field & brightness, double noise, const Look & look);

} // namespace itk::icseg

#endif
