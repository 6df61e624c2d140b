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
#ifndef icsegWhitening_h
#define icsegWhitening_h

#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Mixes of the channels whose noise is independent, and about as large as that of the first channel kept. */
struct Whitening
{
  std::vector<int>        keptChannels; ///< Those that are neither constant nor a mix of earlier ones. Never empty.
  std::vector<PerChannel> rows;         ///< One for each: what it adds to those before it.
};

/** Estimates the noise's covariance from the small differences along stabilised lines. */
Whitening
FindWhitening(const std::vector<SampleLine> & lines, int channels);
} // namespace itk::icseg

#endif
