#ifndef itkInformationCriterionMergeImageFilter_h
#define itkInformationCriterionMergeImageFilter_h

#include "itkMergePathImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionMergeImageFilter
 * \brief Merges given regions greedily, and returns the best partition met on the way.
 *
 * This is the search of Aue and Lee (2011). It chooses the level of an over-segmentation, such as a watershed's or
 * SLIC's. No boundary moves.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionMergeImageFilter
  : public MergePathImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionMergeImageFilter);

  using Self = InformationCriterionMergeImageFilter;
  using Superclass = MergePathImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionMergeImageFilter";
  }

  using ImageBaseType = typename Superclass::ImageBaseType;

  /** The regions are its connected pieces. Any scalar pixel type will do, and 0 is a label like any other. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

protected:
  InformationCriterionMergeImageFilter()
    : Superclass(icseg::Task::Merge)
  {
    this->AddRequiredInputName("LabelImage");
  }
  ~InformationCriterionMergeImageFilter() override = default;

  const ImageBaseType *
  GetGivenLabels() const override
  {
    return this->GetLabelImage();
  }
};
} // namespace itk

#endif
