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
#ifndef icsegLocalModel_h
#define icsegLocalModel_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** A gain that the user insists on takes the place of shading. */
inline bool
SeeksShading(const Parameters & parameters)
{
  return parameters.shading == ShadingEnum::Automatic && parameters.imageModel == ImageModelEnum::Scan &&
         !parameters.biasCorrection;
}

/** Reads the image once more, and adds each part that differs from place to place and pays for itself: outliers, a map
 * of the noise, texture and shading. Classes need the survey's `points` for shading. */
void
FitLocalParts(ImageModel &                     model,
              const Parameters &               parameters,
              Purpose                          purpose,
              const std::vector<SamplePoint> & points,
              PassRunner &                     runner);
} // namespace itk::icseg

#endif
