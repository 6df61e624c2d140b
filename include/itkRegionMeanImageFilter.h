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
#ifndef itkRegionMeanImageFilter_h
#define itkRegionMeanImageFilter_h

#include "itkRegionImageFilterBase.h"

namespace itk
{
/** \class RegionMeanImageFilter
 * \brief Replaces each pixel with the mean of its label: the piecewise-constant fit.
 *
 * Pixels outside the mask, or not finite, get 0. An integer output is rounded. The output needs a component for each
 * channel, as a VectorImage has.
 *
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<float, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT RegionMeanImageFilter : public RegionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(RegionMeanImageFilter);

  using Self = RegionMeanImageFilter;
  using Superclass = RegionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "RegionMeanImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** Labels need not be connected. Any scalar pixel type will do, and 0 is a label like any other. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

protected:
  RegionMeanImageFilter()
    : Superclass(icseg::Task::Means)
  {
    this->AddRequiredInputName("LabelImage");
  }
  ~RegionMeanImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetLabelImage();
  }
};
} // namespace itk

#endif
