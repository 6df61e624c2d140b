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
#ifndef icsegGivenLabels_h
#define icsegGivenLabels_h

#include "method/icsegMethod.h"

namespace itk::icseg
{
/** One region for each value of the given labels, 0 included. */
class MeansMethod : public Method
{
public:
  Parameters
  Check(const Grid & grid, Parameters parameters) const override;

  Segmentation
  Run(const Problem & problem, Survey survey) const override;

  std::string
  Estimates(const Summary & summary) const override;
};

/** The given labels as they are, so that they can be measured, drawn or converted. */
class GivenLabelsMethod : public MeansMethod
{
public:
  Segmentation
  Run(const Problem & problem, Survey survey) const override;
};
} // namespace itk::icseg

#endif
