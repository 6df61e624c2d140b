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
 * \ingroup ClassificationFilters
 * \ingroup MultiThreaded Streamed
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

  /** At most 255. The default, 0, finds the number of tissues. */
  itkInformationCriterionParameterMacro(NumberOfClasses, unsigned int, numberOfClasses);

  using FractionImageType = VectorImage<float, TInputImage::ImageDimension>;

  /** An output: each class's share of each pixel. It takes no memory or time until it is first asked for. */
  FractionImageType *
  GetFractionImage()
  {
    return static_cast<FractionImageType *>(this->GetFurtherOutput(NameOfFractions));
  }

protected:
  InformationCriterionClassifierImageFilter()
    : Superclass(icseg::Task::Classes)
  {}
  ~InformationCriterionClassifierImageFilter() override = default;

  using Superclass::MakeOutput;
  DataObject::Pointer
  MakeOutput(const ProcessObject::DataObjectIdentifierType & name) override
  {
    return name == NameOfFractions ? DataObject::Pointer(FractionImageType::New()) : Superclass::MakeOutput(name);
  }

  void
  GenerateOutputInformation() override
  {
    Superclass::GenerateOutputInformation();
    if (!this->HasOutput(NameOfFractions))
    {
      return;
    }
    // A writer asks for the number of components before it asks for any pixel.
    if (this->GetNumberOfClasses() == 0)
    {
      this->UpdateSegmentation();
    }
    const auto classes = this->GetNumberOfClasses() > 0 ? this->GetNumberOfClasses() : this->GetNumberOfRegions();
    this->GetFractionImage()->SetNumberOfComponentsPerPixel(std::max(static_cast<unsigned int>(classes), 1U));
  }

  void
  PaintFurtherOutputs(const icseg::Executor & executor) override
  {
    Superclass::PaintFurtherOutputs(executor);
    if (!this->HasOutput(NameOfFractions))
    {
      return;
    }
    FractionImageType * fractions = this->GetFractionImage();
    const icseg::Box    box = this->AllocateRequestedBox(*fractions);
    std::fill_n(fractions->GetBufferPointer(), fractions->GetPixelContainer()->Size(), 0.0F);
    this->GetPipelineInputs().WithSources([&](const icseg::Inputs & inputs) {
      this->GetSegmentation().PaintFractions(box, inputs, fractions->GetBufferPointer(), executor);
    });
  }

private:
  static constexpr const char * NameOfFractions = "FractionImage";
};
} // namespace itk

#endif
