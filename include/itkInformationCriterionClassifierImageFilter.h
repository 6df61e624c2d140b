#ifndef itkInformationCriterionClassifierImageFilter_h
#define itkInformationCriterionClassifierImageFilter_h

#include "itkInformationCriterionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionClassifierImageFilter
 * \brief Sorts pixels into tissue classes, with a charge for the boundaries between them.
 *
 * Classes need not be connected, and are numbered from 1 by rising mean. GetNumberOfRegions() gives the number found.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionClassifierImageFilter
  : public InformationCriterionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionClassifierImageFilter);

  using Self = InformationCriterionClassifierImageFilter;
  using Superclass = InformationCriterionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionClassifierImageFilter";
  }

  /** At most 255. With the default, 0, the criterion chooses. */
  itkInformationCriterionParameterMacro(NumberOfClasses, unsigned int, numberOfClasses);

protected:
  InformationCriterionClassifierImageFilter()
    : Superclass(icseg::Task::Classify)
  {}
  ~InformationCriterionClassifierImageFilter() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "NumberOfClasses: " << this->GetNumberOfClasses() << '\n';
  }
};
} // namespace itk

#endif
