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
#ifndef icsegNoiseEstimate_h
#define icsegNoiseEstimate_h

#include "icsegExecutor.h"
#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Noise leaves lone pixels all over, where drawn shapes have almost none. */
bool
IsFreeOfNoise(const Survey & survey);

struct NoiseEstimate
{
  double                           sigma{};
  double                           correlationFactor{ 1.0 };
  std::array<double, NumberOfAxes> correlation{};
  double                           typicalValue{};
  bool                             repeatsPixels{};
};

/** Measures the first channel of stabilised lines: sigma at `lag`, and the correlation if it `isCorrelated`. */
NoiseEstimate
EstimateNoise(std::vector<SampleLine> lines,
              int                     dimension,
              int                     lag,
              bool                    isCorrelated,
              bool                    hasEvenLevels,
              const Executor &        executor);

} // namespace itk::icseg

#endif
