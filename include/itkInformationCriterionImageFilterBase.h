#ifndef itkInformationCriterionImageFilterBase_h
#define itkInformationCriterionImageFilterBase_h

#include "itkRegionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionImageFilterBase
 * \brief The parameters and results that all the information criterion filters share.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT InformationCriterionImageFilterBase : public RegionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionImageFilterBase);

  using Self = InformationCriterionImageFilterBase;
  using Superclass = RegionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionImageFilterBase";
  }

  using CriterionEnum = InformationCriterionEnums::Criterion;
  using ImageModelEnum = InformationCriterionEnums::ImageModel;
  using NoiseModelEnum = InformationCriterionEnums::NoiseModel;

  /** What is minimised: MDL by default. */
  itkInformationCriterionParameterMacro(Criterion, CriterionEnum, criterion);

  /** Scan, the default, allows for what scanners do to an image. Ideal is the paper's model. */
  itkInformationCriterionParameterMacro(ImageModel, ImageModelEnum, imageModel);

  /** The law of the noise: Gaussian by default. */
  itkInformationCriterionParameterMacro(NoiseModel, NoiseModelEnum, noiseModel);

  /** Sigma, if it is known. The default, 0, estimates it. For speckle it is relative to the mean. */
  itkInformationCriterionParameterMacro(NoiseStandardDeviation, double, noiseStandardDeviation);

  /** Multiplies every term but the fit to the data. More than the default, 1, gives fewer regions. */
  itkInformationCriterionParameterMacro(PenaltyWeight, double, penaltyWeight);

  /** The criterion's value for the output. It is minus infinity if the fit is exact and sigma is unknown. */
  double
  GetCriterionValue() const
  {
    return this->GetSummary().value;
  }

  /** The sigma that the criterion used. */
  double
  GetEstimatedNoiseStandardDeviation() const
  {
    return this->GetSummary().noiseStandardDeviation;
  }

  /** The sum of squares about the region means. */
  double
  GetResidualSumOfSquares() const
  {
    return this->GetSummary().residualSumOfSquares;
  }

  /** The number of pixel faces between different regions. */
  SizeValueType
  GetNumberOfBoundaryFaces() const
  {
    return this->GetSummary().boundaryFaces;
  }

  /** How often the inputs were read. */
  unsigned int
  GetNumberOfPasses() const
  {
    return this->GetSummary().passes;
  }

protected:
  explicit InformationCriterionImageFilterBase(icseg::Task task)
    : Superclass(task)
  {}
  ~InformationCriterionImageFilterBase() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    icseg::PrintModel(os, indent, this->m_Parameters);
    os << indent << "CriterionValue: " << this->GetCriterionValue() << '\n';
  }
};
} // namespace itk

#endif
