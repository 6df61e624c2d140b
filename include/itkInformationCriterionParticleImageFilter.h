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
#ifndef itkInformationCriterionParticleImageFilter_h
#define itkInformationCriterionParticleImageFilter_h

#include "itkRegionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionParticleImageFilter
 * \brief Labels roundish things, such as nuclei, cells, pores or grains, and parts their clumps.
 *
 * Their size and sign are found from the image, and a criterion on shape says how many a clump holds. They are numbered
 * from 1 in raster order of their first pixel, and the background is 0. Several channels are added up. The filter
 * streams.
 *
 * \sa InformationCriterionObjectImageFilter, LabelMeasuresCalculator
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionParticleImageFilter
  : public RegionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionParticleImageFilter);

  using Self = InformationCriterionParticleImageFilter;
  using Superclass = RegionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionParticleImageFilter";
  }

  /** Says that they are brighter than their background. With neither this nor DarkParticles, the sign is found. */
  itkInformationCriterionParameterMacro(BrightParticles, bool, brightParticles);
  itkBooleanMacro(BrightParticles);

  /** Says that they are darker. */
  itkInformationCriterionParameterMacro(DarkParticles, bool, darkParticles);
  itkBooleanMacro(DarkParticles);

  /** Their usual diameter, in the unit of the spacing. The default, 0, finds it. */
  itkInformationCriterionParameterMacro(Diameter, double, diameter);

  /** Drops those whose disc or ball of equal size is narrower. */
  itkInformationCriterionParameterMacro(MinimumDiameter, double, minimumDiameter);

  /** Drops those that touch the edge of the image or the mask. Off by default. */
  itkInformationCriterionParameterMacro(DropBorder, bool, dropBorder);
  itkBooleanMacro(DropBorder);

  /** The same, but the first and last slice are no edge, as suits a thin stack. Off by default. */
  itkInformationCriterionParameterMacro(DropSides, bool, dropSides);
  itkBooleanMacro(DropSides);

  /** Whether the last update took the particles to be darker than their background. */
  bool
  GetParticlesAreDark() const
  {
    return this->GetSummary().dark;
  }

  /** The diameter that the last update used. It is not a number if the image has no particle. */
  double
  GetEstimatedDiameter() const
  {
    return this->GetSummary().diameter;
  }

protected:
  InformationCriterionParticleImageFilter()
    : Superclass(icseg::Task::Particles)
  {}
  ~InformationCriterionParticleImageFilter() override = default;
};
} // namespace itk

#endif
