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
#ifndef itkRegionCompetitionImageFilter_h
#define itkRegionCompetitionImageFilter_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class RegionCompetitionImageFilter
 * \brief Moves the boundaries of given regions by minimum cuts.
 *
 * Nothing is merged or split on purpose, although a region may be overrun or come apart. Boundaries are always charged
 * for: under BIC and AIC, at a share of MDL's price.
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT RegionCompetitionImageFilter
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(RegionCompetitionImageFilter);

  using Self = RegionCompetitionImageFilter;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "RegionCompetitionImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** The regions are its connected pieces. Any scalar pixel type will do, and 0 is a label like any other. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

protected:
  RegionCompetitionImageFilter()
    : Superclass(icseg::Task::Competition)
  {
    this->AddRequiredInputName("LabelImage");
  }
  ~RegionCompetitionImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetLabelImage();
  }
};
} // namespace itk

#endif
