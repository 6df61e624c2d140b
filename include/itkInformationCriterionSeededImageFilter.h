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
#ifndef itkInformationCriterionSeededImageFilter_h
#define itkInformationCriterionSeededImageFilter_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionSeededImageFilter
 * \brief Gives each pixel the value of a seed, with boundaries on the image's edges and necks.
 *
 * Pixels that the mask cuts off from every seed get 0. When only the seeds change, the next update reuses what it has
 * found in the image. The filter streams.
 *
 * \sa InformationCriterionObjectImageFilter
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionSeededImageFilter
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionSeededImageFilter);

  using Self = InformationCriterionSeededImageFilter;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionSeededImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** Positive whole numbers of any scalar pixel type, and 0 where nothing is marked. */
  virtual void
  SetSeedImage(const ImageBaseType * seeds)
  {
    this->KeepingSearch([&] { this->ProcessObject::SetInput("SeedImage", const_cast<ImageBaseType *>(seeds)); });
  }
  itkGetInputMacro(SeedImage, ImageBaseType);

protected:
  InformationCriterionSeededImageFilter()
    : Superclass(icseg::Task::Seeds)
  {
    this->AddRequiredInputName("SeedImage");
  }
  ~InformationCriterionSeededImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetSeedImage();
  }
};
} // namespace itk

#endif
