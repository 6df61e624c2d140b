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
  using ShadingEnum = InformationCriterionEnums::Shading;

  /** What is minimised: MDL by default. */
  itkInformationCriterionParameterMacro(Criterion, CriterionEnum, criterion);

  /** Scan, the default, allows for what scanners do to an image. Ideal is the paper's model. */
  itkInformationCriterionParameterMacro(ImageModel, ImageModelEnum, imageModel);

  /** The law of the noise: Automatic by default. */
  itkInformationCriterionParameterMacro(NoiseModel, NoiseModelEnum, noiseModel);

  /** Automatic, the default, allows for a smooth change of level where that pays. The ideal model never does. */
  itkInformationCriterionParameterMacro(Shading, ShadingEnum, shading);

  /** Sigma, if it is known. The default, 0, estimates it. For speckle it is relative to the mean. */
  itkInformationCriterionParameterMacro(NoiseStandardDeviation, double, noiseStandardDeviation);

  /** Multiplies every term but the fit to the data. More than the default, 1, gives fewer regions. */
  itkInformationCriterionParameterMacro(PenaltyWeight, double, penaltyWeight);

  /** Estimates a smooth gain for each channel, and divides it out. Off by default. */
  itkInformationCriterionParameterMacro(BiasCorrection, bool, biasCorrection);
  itkBooleanMacro(BiasCorrection);

  using BiasFieldImageType = Image<float, TInputImage::ImageDimension>;

  /** An output: that gain, with a mean of 1 inside the mask. It takes no memory until it is first asked for. */
  BiasFieldImageType *
  GetBiasFieldImage(unsigned int channel = 0)
  {
    return static_cast<BiasFieldImageType *>(this->GetFurtherOutput(NameOfBiasField(channel)));
  }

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

  /** The length over which the chosen shading changes. It is not a number if none was chosen. */
  double
  GetShadingScale() const
  {
    return this->GetSummary().shadingScale;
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
    os << indent << "CriterionValue: " << this->GetCriterionValue() << '\n';
  }

  void
  PaintFurtherOutputs(const icseg::Executor & /*executor*/) override
  {
    for (unsigned int channel = 0; channel < icseg::MaximumNumberOfChannels; ++channel)
    {
      if (this->HasOutput(NameOfBiasField(channel)))
      {
        BiasFieldImageType * field = this->GetBiasFieldImage(channel);
        const icseg::Box     box = this->AllocateRequestedBox(*field);
        this->GetSegmentation().PaintBiasField(box, channel, field->GetBufferPointer());
      }
    }
  }

  using Superclass::MakeOutput;
  DataObject::Pointer
  MakeOutput(const ProcessObject::DataObjectIdentifierType & name) override
  {
    return name.rfind("BiasFieldImage", 0) == 0 ? DataObject::Pointer(BiasFieldImageType::New())
                                                : Superclass::MakeOutput(name);
  }

private:
  static std::string
  NameOfBiasField(unsigned int channel)
  {
    return "BiasFieldImage" + std::to_string(channel);
  }
};
} // namespace itk

#endif
