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
