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
#ifndef icsegClasses_h
#define icsegClasses_h

#include "method/icsegMethod.h"

namespace itk::icseg
{
/** Tissue classes: regions that share K levels.
 *
 * The criterion is that of the regions with the classes in their place, plus ln K for each connected piece, which has
 * to name its class. */
class ClassesMethod : public Method
{
public:
  std::optional<Survey>
  TakeSurvey(const Problem & problem) const override;

  Segmentation
  Run(const Problem & problem, Survey survey) const override;
};
} // namespace itk::icseg

#endif
