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
#ifndef itkInformationCriterionCalculator_h
#define itkInformationCriterionCalculator_h

#include "itkInformationCriterionPipeline.h"

namespace itk
{
/** \class InformationCriterionCalculator
 * \brief Computes MDL, BIC and AIC, and their terms, for given labels.
 *
 * The regions are the labels' connected pieces. Set the image model to Ideal for the formulas of Aue and Lee (2011).
 * The inputs are streamed. The parameters mean what they do in InformationCriterionImageFilterBase.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT InformationCriterionCalculator : public ProcessObject
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionCalculator);

  using Self = InformationCriterionCalculator;
  using Superclass = ProcessObject;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionCalculator";
  }

  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  using ImageBaseType = ImageBase<ImageDimension>;
  using CriterionEnum = InformationCriterionEnums::Criterion;
  using ImageModelEnum = InformationCriterionEnums::ImageModel;
  using NoiseModelEnum = InformationCriterionEnums::NoiseModel;
  using ShadingEnum = InformationCriterionEnums::Shading;

  itkSetInputMacro(Image, TInputImage);
  itkGetInputMacro(Image, TInputImage);

  /** Any scalar pixel type will do, and 0 is a label like any other. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

  itkSetInputMacro(MaskImage, ImageBaseType);
  itkGetInputMacro(MaskImage, ImageBaseType);

  itkInformationCriterionParameterMacro(Criterion, CriterionEnum, criterion);
  itkInformationCriterionParameterMacro(ImageModel, ImageModelEnum, imageModel);
  itkInformationCriterionParameterMacro(NoiseModel, NoiseModelEnum, noiseModel);
  itkInformationCriterionParameterMacro(Shading, ShadingEnum, shading);
  itkInformationCriterionParameterMacro(NoiseStandardDeviation, double, noiseStandardDeviation);
  itkInformationCriterionParameterMacro(PenaltyWeight, double, penaltyWeight);
  itkInformationCriterionParameterMacro(BiasCorrection, bool, biasCorrection);
  itkBooleanMacro(BiasCorrection);
  itkInformationCriterionParameterMacro(NumberOfStreamDivisions, unsigned int, numberOfStreamDivisions);
  itkInformationCriterionParameterMacro(IgnoredValue, double, ignoredValue);

  /** Brings the results up to date. */
  void
  Compute();

  void
  Update() override
  {
    this->Compute();
  }

  void
  UpdateLargestPossibleRegion() override
  {
    this->Compute();
  }

  double
  GetMDL() const
  {
    return m_Summary.mdl.Sum();
  }
  double
  GetBIC() const
  {
    return m_Summary.bic.Sum();
  }
  double
  GetAIC() const
  {
    return m_Summary.aic.Sum();
  }

  /** Whichever of the three is the Criterion. */
  double
  GetCriterionValue() const
  {
    return m_Summary.value;
  }

  /** MDL's and BIC's m ln n, times the penalty weight. */
  double
  GetRegionTerm() const
  {
    return m_Summary.mdl.regions;
  }

  /** MDL's B ln 3, times the penalty weight. */
  double
  GetBoundaryTerm() const
  {
    return m_Summary.mdl.boundaries;
  }

  /** MDL's half sum of ln a, times the penalty weight. */
  double
  GetSizeTerm() const
  {
    return m_Summary.mdl.sizes;
  }

  /** The fit to the data, which all three share. */
  double
  GetDataTerm() const
  {
    return m_Summary.mdl.data;
  }

  SizeValueType
  GetNumberOfRegions() const
  {
    return m_Summary.regions.size();
  }
  SizeValueType
  GetNumberOfPixels() const
  {
    return m_Summary.pixels;
  }
  SizeValueType
  GetNumberOfBoundaryFaces() const
  {
    return m_Summary.boundaryFaces;
  }
  double
  GetResidualSumOfSquares() const
  {
    return m_Summary.residualSumOfSquares;
  }
  double
  GetEstimatedNoiseStandardDeviation() const
  {
    return m_Summary.noiseStandardDeviation;
  }

protected:
  InformationCriterionCalculator();
  ~InformationCriterionCalculator() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  icseg::Parameters m_Parameters;
  icseg::Summary    m_Summary;
  TimeStamp         m_SummaryTime;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkInformationCriterionCalculator.hxx"
#endif

#endif
