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
#ifndef itkRegionFusionImageFilter_h
#define itkRegionFusionImageFilter_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class RegionFusionImageFilter
 * \brief Fuses pixels into many small regions, each of nearly one level.
 *
 * This is the first stage of InformationCriterionSegmentationImageFilter. No region crosses the edge of a tile, unless
 * the image is free of noise.
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT RegionFusionImageFilter
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(RegionFusionImageFilter);

  using Self = RegionFusionImageFilter;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "RegionFusionImageFilter";
  }

protected:
  RegionFusionImageFilter()
    : Superclass(icseg::Task::Fusion)
  {}
  ~RegionFusionImageFilter() override = default;
};
} // namespace itk

#endif
