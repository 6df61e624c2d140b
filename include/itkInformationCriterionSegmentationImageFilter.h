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
#ifndef itkInformationCriterionSegmentationImageFilter_h
#define itkInformationCriterionSegmentationImageFilter_h

#include "itkMergePathImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionSegmentationImageFilter
 * \brief Splits an image into regions, and finds their number by minimising MDL, BIC or AIC.
 *
 * The regions are face-connected, and numbered from 1 in raster order of their first pixel. Pixels outside the mask, or
 * not finite, get 0. The filter streams, and its labels depend on neither the threads nor the stream divisions.
 *
 * A. Aue and T. C. M. Lee, "On image segmentation using information theoretic criteria", Annals of Statistics 39(6),
 * 2912-2935, 2011. https://doi.org/10.1214/11-AOS925
 *
 * \sa RegionFusionImageFilter, InformationCriterionMergeImageFilter, RegionCompetitionImageFilter
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionSegmentationImageFilter
  : public MergePathImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionSegmentationImageFilter);

  using Self = InformationCriterionSegmentationImageFilter;
  using Superclass = MergePathImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionSegmentationImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** Starts the search from these labels' connected pieces. 0 is a label like any other. */
  itkSetInputMacro(InitialLabelImage, ImageBaseType);
  itkGetInputMacro(InitialLabelImage, ImageBaseType);

  /** Starts the search from this many blocks along each axis. The default, 0, starts from the pixels. */
  itkInformationCriterionParameterMacro(NumberOfInitialBlocks, unsigned int, numberOfInitialBlocks);

  /** On by default. When it is off, regions only merge, as in the paper. */
  itkInformationCriterionParameterMacro(RefineBoundaries, bool, refineBoundaries);
  itkBooleanMacro(RefineBoundaries);

protected:
  InformationCriterionSegmentationImageFilter()
    : Superclass(icseg::Task::Regions)
  {
    this->AddOptionalInputName("InitialLabelImage");
  }
  ~InformationCriterionSegmentationImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetInitialLabelImage();
  }
};
} // namespace itk

#endif
