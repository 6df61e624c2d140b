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
#ifndef itkInformationCriterionMergeImageFilter_h
#define itkInformationCriterionMergeImageFilter_h

#include "itkMergePathImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionMergeImageFilter
 * \brief Merges given regions greedily, and returns the best partition met on the way.
 *
 * This is the search of Aue and Lee (2011). It chooses the level of an over-segmentation, such as a watershed's or
 * SLIC's. No boundary moves.
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionMergeImageFilter
  : public MergePathImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionMergeImageFilter);

  using Self = InformationCriterionMergeImageFilter;
  using Superclass = MergePathImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionMergeImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** The regions are its connected pieces. Any scalar pixel type will do, and 0 is a label like any other. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

protected:
  InformationCriterionMergeImageFilter()
    : Superclass(icseg::Task::Merging)
  {
    this->AddRequiredInputName("LabelImage");
  }
  ~InformationCriterionMergeImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetLabelImage();
  }
};
} // namespace itk

#endif
