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
#ifndef icsegNoiseMap_h
#define icsegNoiseMap_h

#include "estimation/icsegCellSurvey.h"

namespace itk::icseg
{
/** How the noise differs from place to place. */
struct NoiseMap
{
  explicit NoiseMap(const CellSurvey & survey, double correlationFactor);

  /** Whether edges or texture lie almost everywhere. Otherwise the image is mostly flat regions. */
  bool
  IsDense() const
  {
    return texture >= 1.7F;
  }

  /** The usual noise in some bands of the first statistic's level, as pairs by rising level and in the survey's units.
   */
  std::vector<std::array<double, 2>>
  ByLevel(const CellSurvey & survey) const;

  Coordinates factors;          ///< Those of the survey.
  Field       ratios;           ///< The noise in each cell over sigma.
  bool        pays{};           ///< Otherwise chance explains them.
  float       usualRoughness{}; ///< That which goes with sigma.
  float       smoothness{};     ///< White noise of sigma would be so many times rougher.
  float texture{}; ///< The levels of neighbouring cells usually differ so many times more than the noise explains.
};

/** The deviation, in sigmas, that noise gives the step between two cells of so many pixels. */
float
StepOfNoise(const Coordinates & factors, double correlationFactor);

/** That of some steps, given their sizes, if up to half of them cross edges. */
float
DeviationOf(std::vector<float> sizes);
} // namespace itk::icseg

#endif
