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
#ifndef itkInformationCriterionPipeline_h
#define itkInformationCriterionPipeline_h

#include "icsegResultCache.h"
#include "itkInformationCriterionPipelineSource.h"
#include "itkMultiThreaderBase.h"

#include <list>

/** Set and Get methods for a member of `m_Parameters`, as itkSetMacro and itkGetConstMacro would write them. */
#define itkInformationCriterionParameterMacro(name, type, member)                                                      \
  virtual void Set##name(type value)                                                                                   \
  {                                                                                                                    \
    if (!::itk::icseg::AreSame<decltype(this->m_Parameters.member)>(this->m_Parameters.member, value))                 \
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
WithExceptionObjects(const LightObject & process, TAction && action)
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

/** When an input, which may be null, last got other pixels. */
inline ModifiedTimeType
TimeOfLastChange(const DataObject * input)
{
  if (input == nullptr)
  {
    return 0;
  }
  // A source modifies its output with every piece, and then stamps it as updated. A later change is someone's edit.
  const bool isAsGenerated = input->GetSource() && input->GetMTime() < input->GetUpdateMTime();
  return std::max(input->GetPipelineMTime(), isAsGenerated ? 0 : input->GetMTime());
}

inline bool
HasChangedSince(const DataObject * input, const TimeStamp & time)
{
  return TimeOfLastChange(input) > time.GetMTime();
}

/** The inputs of a filter or the calculator. The mask and the labels may be null. */
template <unsigned int VDimension>
struct PipelineInputs
{
  const ImageBase<VDimension> *                     image;
  const ImageBase<VDimension> *                     mask;
  const ImageBase<VDimension> *                     labels;
  std::vector<const ImageBase<VDimension> *>        furtherChannels{};
  typename PipelineSource<VDimension>::BufferFinder findImageBuffer{ BufferOfScalars<VDimension> };
  std::string                                       nameOfLabels{ "The label image" };

  void
  VerifyGrids(double tolerance) const
  {
    this->VerifyGrids(tolerance, tolerance);
  }

  void
  VerifyGrids(double coordinateTolerance, double directionTolerance) const
  {
    if (image->GetLargestPossibleRegion().GetNumberOfPixels() == 0)
    {
      throw Error("The image has no pixels.");
    }
    const auto verify = [&](const ImageBase<VDimension> * other, const std::string & name) {
      if (other != nullptr)
      {
        VerifySameGrid(GeometryOf(*image), GeometryOf(*other), name, coordinateTolerance, directionTolerance);
      }
    };
    verify(mask, "The mask");
    verify(labels, nameOfLabels);
    for (size_t index = 0; index < furtherChannels.size(); ++index)
    {
      verify(furtherChannels[index], "Channel image " + std::to_string(index + 1));
    }
  }

  /** Returns `action(inputs)`, with the inputs as the engine takes them. */
  template <typename TAction>
  auto
  WithSources(TAction && action) const
  {
    PipelineSource<VDimension> imageSource(image, "The image", findImageBuffer);
    PipelineSource<VDimension> maskSource(mask, "The mask");
    PipelineSource<VDimension> labelSource(labels, nameOfLabels);
    Inputs inputs{ GeometryOf(*image).grid, &imageSource, maskSource.IfGiven(), labelSource.IfGiven() };
    std::list<PipelineSource<VDimension>> channelSources;
    for (const ImageBase<VDimension> * channel : furtherChannels)
    {
      const bool isLikeImage = findImageBuffer(*channel).container;
      inputs.furtherImages.push_back(&channelSources.emplace_back(
        channel, "A channel image", isLikeImage ? findImageBuffer : BufferOfScalars<VDimension>));
    }
    return action(inputs);
  }

  Segmentation
  Run(Task task, const Parameters & parameters, const Executor & executor) const
  {
    return this->WithSources([&](const Inputs & inputs) { return icseg::Run(task, inputs, parameters, executor); });
  }

  ChangeTimes
  GetChangeTimes(const Object & owner) const
  {
    TimeStamp now;
    now.Modified();
    ChangeTimes times{ owner.GetMTime(),
                       std::max(TimeOfLastChange(image), TimeOfLastChange(mask)),
                       TimeOfLastChange(labels),
                       now.GetMTime() };
    for (const DataObject * channel : furtherChannels)
    {
      times.pixels = std::max<uint64_t>(times.pixels, TimeOfLastChange(channel));
    }
    return times;
  }

  /** All but the labels. */
  bool
  PixelsChangedSince(const TimeStamp & time) const
  {
    const auto changed = [&time](const DataObject * input) { return HasChangedSince(input, time); };
    return changed(image) || changed(mask) || std::any_of(furtherChannels.begin(), furtherChannels.end(), changed);
  }

  bool
  ChangedSince(const TimeStamp & time) const
  {
    return this->PixelsChangedSince(time) || HasChangedSince(labels, time);
  }
};

/** Prints the parameters that a task heeds. */
inline void
PrintParameters(std::ostream & os, Indent indent, const Parameters & parameters, Task task)
{
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    if (TraitsOf(task).Heeds(description))
    {
      os << indent << description.name << ": " << parameters.*member << '\n';
    }
  });
}

/** Does a calculator's work with the events that a filter's update has. */
template <typename TWork>
void
WithEvents(ProcessObject & calculator, TWork && work)
{
  calculator.AbortGenerateDataOff();
  calculator.InvokeEvent(StartEvent());
  try
  {
    WithExceptionObjects(calculator, work);
  }
  catch (const ProcessAborted &)
  {
    calculator.InvokeEvent(AbortEvent());
    throw;
  }
  calculator.InvokeEvent(EndEvent());
}
} // namespace itk::icseg

#endif
