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
#ifndef icsegCameraNoise_h
#define icsegCameraNoise_h

#include "model/icsegNoiseLaw.h"
#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Fits a variance that rises linearly with the level, to one channel's values times `scale`. The law is Gaussian if
 * the variance hardly rises. */
NoiseLaw
FitCameraNoise(const std::vector<SampleLine> & lines, int channel, double scale);
} // namespace itk::icseg

#endif
