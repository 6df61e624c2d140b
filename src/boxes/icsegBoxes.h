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
#ifndef icsegBoxes_h
#define icsegBoxes_h

#include "method/icsegMethod.h"

namespace itk::icseg
{
/** Finds the thing in each box or at some points, and reads only around it. A revision reuses what was found in the
 * same boxes. */
class BoxesMethod : public Method
{
public:
  std::optional<Survey>
  TakeSurvey(const Problem & problem) const override;

  Segmentation
  Run(const Problem & problem, Survey survey) const override;

  Segmentation
  Revise(const Problem & problem, const Segmentation & earlier) const override;

  std::string
  Estimates(const Summary & summary) const override;
};
} // namespace itk::icseg

#endif
