#ifndef itkRegionImageFilterBase_h
#define itkRegionImageFilterBase_h

#include "itkImageToImageFilter.h"
#include "itkInformationCriterionPipeline.h"

namespace itk
{
/** \class RegionImageFilterBase
 * \brief Finds regions once, from streamed inputs, and paints each requested part of the output from them.
 *
 * The inputs are pulled piece by piece, a few times over. The regions are kept in compressed form until a parameter or
 * an input changes, or an update fails.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT RegionImageFilterBase : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(RegionImageFilterBase);

  using Self = RegionImageFilterBase;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  const char *
  GetNameOfClass() const override
  {
    return "RegionImageFilterBase";
  }

  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  using ImageBaseType = ImageBase<ImageDimension>;

  static_assert(TOutputImage::ImageDimension == ImageDimension, "The input and output must have the same dimension.");

  /** Pixels where the mask is 0 are left out, as are pixels that are not finite. Any scalar pixel type will do. */
  itkSetInputMacro(MaskImage, ImageBaseType);
  itkGetInputMacro(MaskImage, ImageBaseType);

  /** The number of pieces that the inputs are read in. The default, 0, chooses from the size. The result is the same.
   */
  itkInformationCriterionParameterMacro(NumberOfStreamDivisions, unsigned int, numberOfStreamDivisions);

  /** The number of labels found by the last update. */
  SizeValueType
  GetNumberOfRegions() const
  {
    return this->GetSummary().regions.size();
  }

  /** The mean of each region, starting with label 1. */
  std::vector<double>
  GetRegionMeans() const;

protected:
  explicit RegionImageFilterBase(icseg::Task task);
  ~RegionImageFilterBase() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;
  void
  VerifyPreconditions() const override;
  void
  VerifyInputInformation() const override;
  void
  GenerateInputRequestedRegion() override;
  void
  GenerateData() override;

  /** The labels that the task starts from, if any. */
  virtual const ImageBaseType *
  GetGivenLabels() const
  {
    return nullptr;
  }

  const icseg::Summary &
  GetSummary() const
  {
    return m_Segmentation.GetSummary();
  }

  icseg::Parameters m_Parameters;

private:
  icseg::PipelineInputs<ImageDimension>
  GetPipelineInputs() const
  {
    return { this->GetInput(), this->GetMaskImage(), this->GetGivenLabels() };
  }

  void
  PaintOutput(const icseg::Executor & executor);

  icseg::Task         m_Task;
  icseg::Segmentation m_Segmentation;
  TimeStamp           m_SegmentationTime;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkRegionImageFilterBase.hxx"
#endif

#endif
