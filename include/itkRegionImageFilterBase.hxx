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
RegionImageFilterBase<TInputImage, TOutputImage>::GetRegionMeans() const
{
  std::vector<double> means;
  for (const icseg::RegionSummary & region : this->GetSummary().regions)
  {
    means.push_back(region.mean);
  }
  return means;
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
void
RegionImageFilterBase<TInputImage, TOutputImage>::GenerateData()
{
  const auto inputs = this->GetPipelineInputs();
  const bool isStale = this->GetMTime() > m_SegmentationTime.GetMTime() || inputs.ChangedSince(m_SegmentationTime);

  // Until this update succeeds, the regions count as stale.
  m_SegmentationTime = TimeStamp();
  icseg::WithExceptionObjects(*this, [&] {
    const icseg::Executor executor = icseg::ExecutorOf(*this);
    if (isStale)
    {
      m_Segmentation = {};
      m_Segmentation = inputs.Run(m_Task, m_Parameters, executor);
    }
    this->PaintOutput(executor);
    executor.progress(1.0);
  });
  m_SegmentationTime.Modified();
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::PaintOutput(const icseg::Executor & executor)
{
  this->AllocateOutputs();
  TOutputImage *   output = this->GetOutput();
  const icseg::Box box = icseg::BoxOf(output->GetBufferedRegion(), icseg::GeometryOf(*output));
  if (m_Task == icseg::Task::Average)
  {
    m_Segmentation.PaintMeans(box, output->GetBufferPointer(), executor);
  }
  else
  {
    m_Segmentation.PaintLabels(box, output->GetBufferPointer(), executor);
  }
}

template <typename TInputImage, typename TOutputImage>
void
RegionImageFilterBase<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "NumberOfStreamDivisions: " << m_Parameters.numberOfStreamDivisions << '\n';
  os << indent << "NumberOfRegions: " << this->GetNumberOfRegions() << '\n';
}
} // namespace itk

#endif
