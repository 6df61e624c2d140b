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
#ifndef itkRegionImageFilterBase_hxx
#define itkRegionImageFilterBase_hxx

#include "itkRegionImageFilterBase.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
RegionImageFilterBase<TInputImage, TOutputImage>::RegionImageFilterBase(icseg::Task task)
  : m_Task(task)
{
  this->AddOptionalInputName("MaskImage");
  this->SetCoordinateTolerance(std::max(this->GetCoordinateTolerance(), icseg::GridTolerance));
  this->SetDirectionTolerance(std::max(this->GetDirectionTolerance(), icseg::GridTolerance));
}

template <typename TInputImage, typename TOutputImage>
std::vector<double>
RegionImageFilterBase<TInputImage, TOutputImage>::GetRegionMeansOfChannel(unsigned int channel) const
{
  if (channel >= this->GetSummary().channels.size())
  {
    itkExceptionMacro("The last update had no channel " << channel << ". They are counted from 0.");
  }
  std::vector<double> means;
  for (const icseg::RegionSummary & region : this->GetSummary().regions)
  {
    means.push_back(region.Mean(channel));
  }
  return means;
}

template <typename TInputImage, typename TOutputImage>
auto
RegionImageFilterBase<TInputImage, TOutputImage>::GetPipelineInputs() const -> icseg::PipelineInputs<ImageDimension>
{
  icseg::PipelineInputs<ImageDimension> inputs{ this->GetInput(), this->GetMaskImage(), this->GetGivenLabels() };
  inputs.findImageBuffer = icseg::BufferOf<TInputImage>;
  inputs.nameOfLabels = "The " + icseg::TraitsOf(m_Task).NameOfLabelImage();
  for (size_t index = 1; index < this->GetNumberOfIndexedInputs(); ++index)
  {
    if (const auto * channel = dynamic_cast<const ImageBaseType *>(this->ProcessObject::GetInput(index)))
    {
      inputs.furtherChannels.push_back(channel);
    }
  }
  return inputs;
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  icseg::WithExceptionObjects(*this, [this] { icseg::Verify(m_Parameters); });
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::VerifyInputInformation() const
{
  icseg::WithExceptionObjects(*this, [this] {
    this->GetPipelineInputs().VerifyGrids(this->GetCoordinateTolerance(), this->GetDirectionTolerance());
  });
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  unsigned int channels = this->GetInput()->GetNumberOfComponentsPerPixel();
  for (const ImageBaseType * channel : this->GetPipelineInputs().furtherChannels)
  {
    channels += channel->GetNumberOfComponentsPerPixel();
  }
  const unsigned int components = icseg::TraitsOf(m_Task).paintsMeans ? channels : 1;
  this->GetOutput()->SetNumberOfComponentsPerPixel(components);
  if (this->GetOutput()->GetNumberOfComponentsPerPixel() != components)
  {
    itkExceptionMacro("The output's pixels must have " << components << " components. A VectorImage takes any number.");
  }
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::GenerateInputRequestedRegion()
{
  // The first piece, whatever part of the output is wanted, so that later parts do not run the pipeline again.
  const icseg::Geometry geometry = icseg::GeometryOf(*this->GetInput());
  const icseg::Box      piece = this->GetFirstPiece(geometry.grid);
  for (const auto & input : this->GetInputs())
  {
    if (auto * image = dynamic_cast<ImageBaseType *>(input.GetPointer()))
    {
      image->SetRequestedRegion(icseg::RegionOf<ImageDimension>(piece, geometry));
    }
  }
}

template <typename TInputImage, typename TOutputImage>
icseg::ChangeTimes
RegionImageFilterBase<TInputImage, TOutputImage>::GetChangeTimes() const
{
  return this->GetPipelineInputs().GetChangeTimes(*this);
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::KeepingSearch(const std::function<void()> & change)
{
  const ModifiedTimeType before = this->GetMTime();
  change();
  m_Cache.KeepSearchAcross(before, this->GetMTime());
}

template <typename TInputImage, typename TOutputImage>
icseg::Segmentation
RegionImageFilterBase<TInputImage, TOutputImage>::Revise(const icseg::Segmentation & earlier,
                                                         const icseg::Executor &     executor) const
{
  return this->GetPipelineInputs().WithSources(
    [&](const icseg::Inputs & inputs) { return icseg::Revise(m_Task, earlier, inputs, m_Parameters, executor); });
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::UpdateSegmentation()
{
  const icseg::WholeRequestGuard<ImageDimension> guard(*this);
  const icseg::Executor                          executor = icseg::ExecutorOf(*this);
  icseg::WithExceptionObjects(*this, [&] {
    m_Cache.Update([this] { return this->GetChangeTimes(); },
                   m_Parameters,
                   [&] { return this->GetPipelineInputs().Run(m_Task, m_Parameters, executor); },
                   [&](const icseg::Segmentation & earlier) { return this->Revise(earlier, executor); });
  });
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::GenerateData()
{
  const icseg::WholeRequestGuard<ImageDimension> guard(*this);
  this->UpdateSegmentation();
  icseg::WithExceptionObjects(*this, [this] {
    const icseg::Executor executor = icseg::ExecutorOf(*this);
    this->PaintOutput(executor);
    this->PaintFurtherOutputs(executor);
    executor.progress(1.0);
  });
  m_Cache.Confirm(this->GetChangeTimes().now);
}

template <typename TInputImage, typename TOutputImage>
icseg::Box
RegionImageFilterBase<TInputImage, TOutputImage>::AllocateRequestedBox(ImageBaseType & output)
{
  output.SetBufferedRegion(output.GetRequestedRegion());
  output.Allocate();
  return icseg::BoxOf(output.GetBufferedRegion(), icseg::GeometryOf(output));
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::PaintOutput(const icseg::Executor & executor)
{
  const icseg::Box box = AllocateRequestedBox(*this->GetOutput());
  auto * components = reinterpret_cast<icseg::ComponentOf<TOutputImage> *>(this->GetOutput()->GetBufferPointer());
  if (icseg::TraitsOf(m_Task).paintsMeans)
  {
    this->GetSegmentation().PaintMeans(box, components, executor);
  }
  else
  {
    this->GetSegmentation().PaintLabels(box, components, executor);
  }
}

template <typename TInputImage, typename TOutputImage>
auto
RegionImageFilterBase<TInputImage, TOutputImage>::GetFurtherOutput(const std::string & name) -> ImageBaseType *
{
  const bool isNew = !this->HasOutput(name);
  if (isNew)
  {
    this->KeepingSearch([&] { this->ProcessObject::SetOutput(name, this->MakeOutput(name)); });
  }
  auto *     output = static_cast<ImageBaseType *>(this->ProcessObject::GetOutput(name));
  const auto painted = this->GetOutput()->GetBufferedRegion();
  if (isNew && m_Cache.SearchHolds(this->GetChangeTimes(), m_Parameters) && painted.GetNumberOfPixels() > 0)
  {
    output->UpdateOutputInformation();
    output->SetRequestedRegion(painted);
    output->Update();
  }
  return output;
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  icseg::PrintParameters(os, indent, m_Parameters, m_Task);
  os << indent << "NumberOfRegions: " << this->GetNumberOfRegions() << '\n';
}
} // namespace itk

#endif
