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
#ifndef icsegRegions_h
#define icsegRegions_h

#include "method/icsegMethod.h"
#include "regions/icsegSearch.h"

namespace itk::icseg
{
/** The paper's method: the regions that minimise the criterion, or one stage of the search for them. */
class RegionsMethod : public Method
{
public:
  using Stage = Partition (Search::*)();

  explicit RegionsMethod(Stage stage)
    : m_Stage(stage)
  {}

  Segmentation
  Run(const Problem & problem, Survey survey) const override;

private:
  Stage m_Stage;
};
} // namespace itk::icseg

#endif
