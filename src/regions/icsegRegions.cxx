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
#include "regions/icsegRegions.h"

namespace itk::icseg
{
Segmentation
RegionsMethod::Run(const Problem & problem, Survey survey) const
{
  RetainedState state = FitModel(problem, std::move(survey), Purpose::Regions);
  Search        search(problem.runner, state.model, state.criterion, problem.parameters, problem.startsFromLabels);
  Result        result{ (search.*m_Stage)() };
  result.mergePath = search.GetPath();
  return MakeSegmentation(result, std::move(state), problem.runner.NumberOfPasses());
}
} // namespace itk::icseg
