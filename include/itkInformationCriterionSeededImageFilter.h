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
    : Superclass(icseg::Task::Grow)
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
