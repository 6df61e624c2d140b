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
#ifndef itkMergePathImageFilterBase_h
#define itkMergePathImageFilterBase_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class MergePathImageFilterBase
 * \brief The parameters and results of the filters that choose a partition on the greedy merge path.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT MergePathImageFilterBase
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(MergePathImageFilterBase);

  using Self = MergePathImageFilterBase;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  const char *
  GetNameOfClass() const override
  {
    return "MergePathImageFilterBase";
  }

  /** Asks for exactly this many regions. With the default, 0, the criterion chooses. */
  itkInformationCriterionParameterMacro(TargetNumberOfRegions, SizeValueType, targetNumberOfRegions);

  /** Allows at most this many regions. The default, 0, sets no bound. */
  itkInformationCriterionParameterMacro(MaximumNumberOfRegions, SizeValueType, maximumNumberOfRegions);

  /** The number of regions at each step of the merge path, from the finest partition to the coarsest. */
  std::vector<double>
  GetMergePathRegions() const
  {
    return this->MergePathColumn(&icseg::PathStep::regions);
  }

  /** The criterion at each of those steps. */
  std::vector<double>
  GetMergePathValues() const
  {
    return this->MergePathColumn(&icseg::PathStep::value);
  }

protected:
  explicit MergePathImageFilterBase(icseg::Task task)
    : Superclass(task)
  {}
  ~MergePathImageFilterBase() override = default;

private:
  template <typename T>
  std::vector<double>
  MergePathColumn(T icseg::PathStep::*member) const
  {
    std::vector<double> column;
    for (const icseg::PathStep & step : this->GetSummary().mergePath)
    {
      column.push_back(static_cast<double>(step.*member));
    }
    return column;
  }
};
} // namespace itk

#endif
