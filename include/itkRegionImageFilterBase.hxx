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
  inputs.nameOfLabels = m_Task == icseg::Task::Grow ? "The seed image" : inputs.nameOfLabels;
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
  icseg::WithExceptionObjects(*this, [this] { this->GetPipelineInputs().VerifyGrids(this->GetCoordinateTolerance()); });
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
  const unsigned int components = m_Task == icseg::Task::Average ? channels : 1;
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
  const int64_t         slices = geometry.grid.SlicesPerDivision(m_Parameters.numberOfStreamDivisions);
  for (const auto & input : this->GetInputs())
  {
    if (auto * image = dynamic_cast<ImageBaseType *>(input.GetPointer()))
    {
      image->SetRequestedRegion(icseg::RegionOfSlices<ImageDimension>(geometry, 0, slices));
    }
  }
}

template <typename TInputImage, typename TOutputImage>
bool
RegionImageFilterBase<TInputImage, TOutputImage>::SearchHolds() const
{
  if (this->GetMTime() != m_SearchedMTime)
  {
    return false;
  }
  const auto inputs = this->GetPipelineInputs();
  return !(m_Task == icseg::Task::Grow ? inputs.PixelsChangedSince(m_SegmentationTime)
                                       : inputs.ChangedSince(m_SegmentationTime));
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::KeepingSearch(const std::function<void()> & change)
{
  const bool held = this->GetMTime() == m_SearchedMTime;
  change();
  m_SearchedMTime = held ? this->GetMTime() : m_SearchedMTime;
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::UpdateSegmentation()
{
  const icseg::WholeRequestGuard<ImageDimension> guard(*this);
  const auto                                     inputs = this->GetPipelineInputs();
  icseg::WithExceptionObjects(*this, [&] {
    if (!this->SearchHolds())
    {
      m_SearchedMTime = 0;
      m_Segmentation = {};
      m_Segmentation = inputs.Run(m_Task, m_Parameters, icseg::ExecutorOf(*this));
    }
    else if (this->GetMTime() > m_SegmentationTime.GetMTime() || inputs.ChangedSince(m_SegmentationTime))
    {
      m_Segmentation = this->Revise(m_Segmentation, icseg::ExecutorOf(*this));
    }
  });
  m_SearchedMTime = this->GetMTime();
  m_SegmentationTime.Modified();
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
  // Painting may have run the pipeline upstream, which is no change.
  m_SegmentationTime.Modified();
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
  if (m_Task == icseg::Task::Average)
  {
    m_Segmentation.PaintMeans(box, components, executor);
  }
  else
  {
    m_Segmentation.PaintLabels(box, components, executor);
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
  if (isNew && this->SearchHolds() && painted.GetNumberOfPixels() > 0)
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
