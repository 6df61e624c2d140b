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
#ifndef itkInformationCriterionCalculator_hxx
#define itkInformationCriterionCalculator_hxx

#include "itkInformationCriterionCalculator.h"

namespace itk
{
template <typename TInputImage>
InformationCriterionCalculator<TInputImage>::InformationCriterionCalculator()
{
  this->SetPrimaryInputName("Image");
  this->AddRequiredInputName("Image");
  this->AddRequiredInputName("LabelImage");
  this->AddOptionalInputName("MaskImage");
}

template <typename TInputImage>
void
InformationCriterionCalculator<TInputImage>::Compute()
{
  this->VerifyPreconditions();
  for (const auto & input : this->GetInputs())
  {
    if (input)
    {
      input->UpdateOutputInformation();
    }
  }
  icseg::PipelineInputs<ImageDimension> inputs{ this->GetImage(), this->GetMaskImage(), this->GetLabelImage() };
  inputs.findImageBuffer = icseg::BufferOf<TInputImage>;
  if (this->GetMTime() < m_SummaryTime.GetMTime() && !inputs.ChangedSince(m_SummaryTime))
  {
    return;
  }

  const icseg::WholeRequestGuard<ImageDimension> guard(*this);
  m_Summary = {};
  m_SummaryTime = TimeStamp();
  icseg::WithEvents(*this, [&] {
    inputs.VerifyGrids(icseg::GridTolerance);
    m_Summary = inputs.Run(icseg::Task::Evaluation, m_Parameters, icseg::ExecutorOf(*this)).GetSummary();
    m_SummaryTime.Modified();
  });
}

template <typename TInputImage>
void
InformationCriterionCalculator<TInputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  icseg::PrintParameters(os, indent, m_Parameters, icseg::Task::Evaluation);
  os << indent << "NumberOfRegions: " << this->GetNumberOfRegions() << '\n';
  os << indent << "CriterionValue: " << this->GetCriterionValue() << '\n';
}
} // namespace itk

#endif
