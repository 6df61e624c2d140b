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
#ifndef icsegShading_h
#define icsegShading_h

#include "estimation/icsegNoiseMap.h"

namespace itk::icseg
{
struct Shading
{
  Correction correction;
  double     scale; ///< Half the wavelength of its finest notable term, in the unit of the spacing.
  double     codeLength;
};

/** The smooth offset or gain under which one statistic's cells are described most briefly as regions, if any pays. */
std::optional<Shading>
FitShading(const CellSurvey & survey,
           int                statistic,
           const NoiseMap &   noise,
           const ImageModel & model,
           const Grid &       grid);

/** The gain that goes best with so many classes, or with a few if that is 0. Nothing unless it is notable. */
std::optional<Shading>
FitGainOfClasses(const std::vector<SamplePoint> & points,
                 unsigned int                     classes,
                 const Grid &                     grid,
                 const Executor &                 executor);
} // namespace itk::icseg

#endif
