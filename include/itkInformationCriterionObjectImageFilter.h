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
#ifndef itkInformationCriterionObjectImageFilter_h
#define itkInformationCriterionObjectImageFilter_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionObjectImageFilter
 * \brief Splits an image into objects: a boundary stays only where the image has an edge.
 *
 * Shading, texture and the halo of a blurred spot stay inside one object. Objects are face-connected, and numbered from
 * 1 in raster order of their first pixel. The filter streams.
 *
 * \sa InformationCriterionSegmentationImageFilter, InformationCriterionSeededImageFilter
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionObjectImageFilter
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionObjectImageFilter);

  using Self = InformationCriterionObjectImageFilter;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionObjectImageFilter";
  }

  /** More than the default, 1, gives fewer objects, each a union of those at a lower weight. Changing only this
   * repaints the output without reading the inputs again. */
  virtual void
  SetObjectPenaltyWeight(double weight)
  {
    if (this->m_Parameters.objectPenaltyWeight != weight)
    {
      this->m_Parameters.objectPenaltyWeight = weight;
      this->KeepingSearch([this] { this->Modified(); });
    }
  }
  virtual double
  GetObjectPenaltyWeight() const
  {
    return this->m_Parameters.objectPenaltyWeight;
  }

protected:
  InformationCriterionObjectImageFilter()
    : Superclass(icseg::Task::Objects)
  {}
  ~InformationCriterionObjectImageFilter() override = default;
};
} // namespace itk

#endif
