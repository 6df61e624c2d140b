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
#ifndef itkLabelMeasuresCalculator_h
#define itkLabelMeasuresCalculator_h

#include "icsegReport.h"
#include "itkInformationCriterionPipeline.h"

namespace itk
{
/** \class LabelMeasuresCalculator
 * \brief Measures each label's size, grey values and shape, from streamed inputs.
 *
 * The measures have the names of the command's columns, such as "volume_ml", "median" and "surface". The spacing is
 * taken to be in millimetres, as is usual in ITK. Each further component or measured image adds "mean_2" to "max_2",
 * and so on.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT LabelMeasuresCalculator : public ProcessObject
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(LabelMeasuresCalculator);

  using Self = LabelMeasuresCalculator;
  using Superclass = ProcessObject;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "LabelMeasuresCalculator";
  }

  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  using ImageBaseType = ImageBase<ImageDimension>;

  itkSetInputMacro(Image, TInputImage);
  itkGetInputMacro(Image, TInputImage);

  /** Whole numbers of any scalar pixel type. 0 is no label. */
  itkSetInputMacro(LabelImage, ImageBaseType);
  itkGetInputMacro(LabelImage, ImageBaseType);

  itkSetInputMacro(MaskImage, ImageBaseType);
  itkGetInputMacro(MaskImage, ImageBaseType);

  /** One more image on the same grid. */
  void
  AddMeasuredImage(const ImageBaseType * image)
  {
    this->SetNthInput(std::max<size_t>(this->GetNumberOfIndexedInputs(), 1), const_cast<ImageBaseType *>(image));
  }

  void
  ClearMeasuredImages()
  {
    this->SetNumberOfIndexedInputs(1);
  }

  itkInformationCriterionParameterMacro(IgnoredValue, double, ignoredValue);
  itkInformationCriterionParameterMacro(NumberOfStreamDivisions, unsigned int, numberOfStreamDivisions);

  /** Measures the labels. */
  void
  Compute()
  {
    this->VerifyPreconditions();
    for (const auto & input : this->GetInputs())
    {
      if (input)
      {
        input->UpdateOutputInformation();
      }
    }
    const icseg::WholeRequestGuard<ImageDimension> guard(*this);
    m_Table.clear();

    icseg::WithEvents(*this, [this] { this->Measure(); });
  }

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

  std::vector<std::string>
  GetMeasureNames() const
  {
    std::vector<std::string> names;
    std::transform(
      m_Table.begin(), m_Table.end(), std::back_inserter(names), [](const auto & column) { return column.name; });
    return names;
  }

  /** A value for each label that occurs, in rising order. The labels themselves are the measure "label". */
  std::vector<double>
  GetMeasure(const std::string & name) const
  {
    const auto found =
      std::find_if(m_Table.begin(), m_Table.end(), [&](const auto & column) { return column.name == name; });
    if (found == m_Table.end())
    {
      itkExceptionMacro("The last Compute() gave no measure " << name << '.');
    }
    return found->values;
  }

protected:
  LabelMeasuresCalculator()
  {
    this->SetPrimaryInputName("Image");
    this->AddRequiredInputName("Image");
    this->AddRequiredInputName("LabelImage");
    this->AddOptionalInputName("MaskImage");
  }
  ~LabelMeasuresCalculator() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    icseg::PrintParameters(os, indent, m_Parameters, icseg::Task::GivenLabels);
    os << indent << "NumberOfLabels: " << (m_Table.empty() ? 0 : m_Table.front().values.size()) << '\n';
  }

private:
  void
  Measure()
  {
    icseg::PipelineInputs<ImageDimension> inputs{ this->GetImage(), this->GetMaskImage(), this->GetLabelImage() };
    inputs.findImageBuffer = icseg::BufferOf<TInputImage>;
    auto measured = inputs;
    for (size_t index = 1; index < this->GetNumberOfIndexedInputs(); ++index)
    {
      measured.furtherChannels.push_back(dynamic_cast<const ImageBaseType *>(this->GetInput(index)));
    }
    measured.VerifyGrids(icseg::GridTolerance);
    icseg::Geometry geometry = icseg::GeometryOf(*this->GetImage());
    geometry.millimetresPerUnit = 1.0;
    icseg::Executor           executor = icseg::ExecutorOf(*this);
    const icseg::Segmentation labels = inputs.Run(icseg::Task::GivenLabels, m_Parameters, executor);
    executor.progress = nullptr;
    m_Table = measured.WithSources(
      [&](const icseg::Inputs & sources) { return icseg::Measure(labels, sources, geometry, m_Parameters, executor); });
  }

  icseg::Parameters               m_Parameters;
  std::vector<icseg::TableColumn> m_Table;
};
} // namespace itk

#endif
