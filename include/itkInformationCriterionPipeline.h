#ifndef itkInformationCriterionPipeline_h
#define itkInformationCriterionPipeline_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"
#include "itkImage.h"
#include "itkMultiThreaderBase.h"
#include "itkProcessObject.h"

/** Set and Get methods for a member of `m_Parameters`, as itkSetMacro and itkGetConstMacro would write them. */
#define itkInformationCriterionParameterMacro(name, type, member)                                                      \
  virtual void Set##name(type value)                                                                                   \
  {                                                                                                                    \
    if (this->m_Parameters.member != value)                                                                            \
    {                                                                                                                  \
      this->m_Parameters.member = value;                                                                               \
      this->Modified();                                                                                                \
    }                                                                                                                  \
  }                                                                                                                    \
  virtual type Get##name() const                                                                                       \
  {                                                                                                                    \
    return static_cast<type>(this->m_Parameters.member);                                                               \
  }                                                                                                                    \
  ITK_MACROEND_NOOP_STATEMENT

// What connects the engine to ITK's pipeline, for the filters and the calculator alike.
namespace itk::icseg
{
template <unsigned int VDimension>
Geometry
GeometryOf(const ImageBase<VDimension> & image)
{
  static_assert(VDimension <= NumberOfAxes, "Images may have at most three dimensions.");
  Geometry geometry;
  geometry.dimension = VDimension;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    geometry.grid.size[axis] = static_cast<int64_t>(image.GetLargestPossibleRegion().GetSize(axis));
    geometry.grid.spacing[axis] = image.GetSpacing()[axis];
    geometry.start[axis] = image.GetLargestPossibleRegion().GetIndex(axis);
    geometry.origin[axis] = image.GetOrigin()[axis];
    for (unsigned int coordinate = 0; coordinate < VDimension; ++coordinate)
    {
      geometry.axes[axis][coordinate] = image.GetDirection()[coordinate][axis];
    }
  }
  return geometry;
}

template <unsigned int VDimension>
Box
BoxOf(const ImageRegion<VDimension> & region, const Geometry & geometry)
{
  Box box = geometry.grid.Whole();
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    box.begin[axis] = region.GetIndex(axis) - geometry.start[axis];
    box.end[axis] = box.begin[axis] + static_cast<int64_t>(region.GetSize(axis));
  }
  return box;
}

template <unsigned int VDimension>
ImageRegion<VDimension>
RegionOfSlices(const Geometry & geometry, int64_t begin, int64_t end)
{
  const Box               box = geometry.grid.Slices(begin, end);
  ImageRegion<VDimension> region;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    region.SetIndex(axis, static_cast<IndexValueType>(geometry.start[axis] + box.begin[axis]));
    region.SetSize(axis, static_cast<SizeValueType>(box.Extent(static_cast<int>(axis))));
  }
  return region;
}

/** Pulls slices of an image of any scalar type through the pipeline upstream of it. */
template <unsigned int VDimension>
class PipelineSource : public Source
{
public:
  PipelineSource(const ImageBase<VDimension> * image, const char * name)
    : m_Image(const_cast<ImageBase<VDimension> *>(image))
    , m_Name(name)
  {}

  Source *
  IfGiven()
  {
    return m_Image == nullptr ? nullptr : this;
  }

  Slab
  Read(int64_t begin, int64_t end) override
  {
    const Geometry geometry = GeometryOf(*m_Image);
    const auto     region = RegionOfSlices<VDimension>(geometry, begin, end);
    m_Buffer = nullptr;
    m_Image->SetRequestedRegion(region);
    m_Image->PropagateRequestedRegion();
    m_Image->UpdateOutputData();

    Slab slab;
    if (!this->template FindBuffer<float,
                                   double,
                                   long double,
                                   unsigned char,
                                   signed char,
                                   char,
                                   bool,
                                   unsigned short,
                                   short,
                                   unsigned int,
                                   int,
                                   unsigned long,
                                   long,
                                   unsigned long long,
                                   long long>(slab))
    {
      throw Error(m_Name + " must be an itk::Image of scalars.");
    }
    if (slab.data == nullptr || !m_Image->GetBufferedRegion().IsInside(region))
    {
      throw Error(m_Name + " does not hold the pixels that were requested.");
    }
    const Box buffered = BoxOf(m_Image->GetBufferedRegion(), geometry);
    slab.begin = buffered.begin[geometry.grid.SliceAxis()];
    slab.end = buffered.end[geometry.grid.SliceAxis()];
    return slab;
  }

private:
  template <typename TPixel, typename... TOthers>
  bool
  FindBuffer(Slab & slab)
  {
    if (const auto * image = dynamic_cast<const Image<TPixel, VDimension> *>(m_Image))
    {
      // Keeps the pixels alive if another consumer releases the image's data.
      m_Buffer = image->GetPixelContainer();
      slab = { image->GetBufferPointer(), ScalarTypeOf<TPixel>(), 0, 0 };
      return true;
    }
    if constexpr (sizeof...(TOthers) > 0)
    {
      return this->template FindBuffer<TOthers...>(slab);
    }
    return false;
  }

  ImageBase<VDimension> *   m_Image;
  std::string               m_Name;
  LightObject::ConstPointer m_Buffer;
};

/** Lends the engine a process object's threads, progress events and abort flag. */
inline Executor
ExecutorOf(ProcessObject & process)
{
  MultiThreaderBase * threader = process.GetMultiThreader();
  Executor            executor;
  executor.numberOfWorkers = std::min(process.GetNumberOfWorkUnits(), threader->GetMaximumNumberOfThreads());
  executor.parallelFor = [threader](unsigned int count, const std::function<void(unsigned int)> & work) {
    threader->SetNumberOfWorkUnits(std::max(count, 1U));
    threader->ParallelizeArray(
      0, count, [&work](SizeValueType index) { work(static_cast<unsigned int>(index)); }, nullptr);
  };
  executor.progress = [&process](double fraction) {
    process.UpdateProgress(static_cast<float>(fraction));
    if (process.GetAbortGenerateData())
    {
      throw ProcessAborted(__FILE__, __LINE__);
    }
  };
  return executor;
}

/** Runs `action`, and turns the engine's errors into ITK's. */
template <typename TAction>
auto
WithExceptionObjects(const ProcessObject & process, TAction && action)
{
  try
  {
    return action();
  }
  catch (const Error & error)
  {
    throw ExceptionObject(
      __FILE__, __LINE__, std::string(process.GetNameOfClass()) + ": " + error.what(), ITK_LOCATION);
  }
}

/** The inputs of a filter or the calculator. The mask and the labels may be null. */
template <unsigned int VDimension>
struct PipelineInputs
{
  const ImageBase<VDimension> * image;
  const ImageBase<VDimension> * mask;
  const ImageBase<VDimension> * labels;

  void
  VerifyGrids(double tolerance) const
  {
    if (image->GetLargestPossibleRegion().GetNumberOfPixels() == 0)
    {
      throw Error("The image has no pixels.");
    }
    if (mask != nullptr)
    {
      VerifySameGrid(GeometryOf(*image), GeometryOf(*mask), "The mask", tolerance);
    }
    if (labels != nullptr)
    {
      VerifySameGrid(GeometryOf(*image), GeometryOf(*labels), "The label image", tolerance);
    }
  }

  Segmentation
  Run(Task task, const Parameters & parameters, const Executor & executor) const
  {
    PipelineSource<VDimension> imageSource(image, "The image");
    PipelineSource<VDimension> maskSource(mask, "The mask");
    PipelineSource<VDimension> labelSource(labels, "The label image");
    return icseg::Run(task,
                      { GeometryOf(*image).grid, &imageSource, maskSource.IfGiven(), labelSource.IfGiven() },
                      parameters,
                      executor);
  }

  /** An image with a source changes its own time with every piece, so only its pipeline's time counts. */
  bool
  ChangedSince(const TimeStamp & time) const
  {
    const auto changed = [&time](const ImageBase<VDimension> * input) {
      return input != nullptr && (input->GetSource() ? input->GetPipelineMTime() : input->GetMTime()) > time.GetMTime();
    };
    return changed(image) || changed(mask) || changed(labels);
  }
};

inline void
PrintModel(std::ostream & os, Indent indent, const Parameters & parameters)
{
  os << indent << "Criterion: " << parameters.criterion << '\n';
  os << indent << "ImageModel: " << parameters.imageModel << '\n';
  os << indent << "NoiseModel: " << parameters.noiseModel << '\n';
  os << indent << "NoiseStandardDeviation: " << parameters.noiseStandardDeviation << '\n';
  os << indent << "PenaltyWeight: " << parameters.penaltyWeight << '\n';
}
} // namespace itk::icseg

#endif
