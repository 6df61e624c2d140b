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
    : Superclass(icseg::Task::Compete)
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
