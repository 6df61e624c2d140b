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
#include "icsegJob.h"

#include "common/icsegAllocator.h"
#include "common/icsegModule.h"
#include "common/icsegText.h"
#include "icsegJobInputs.h"
#include "output/icsegOutputFiles.h"
#include "output/icsegOutputImage.h"
#include "output/icsegReports.h"
#include "output/preview/icsegPreview.h"
#include "output/segments/icsegDicomSeg.h"
#include "output/surface/icsegSurface.h"

#include "itkMultiThreaderBase.h"

#include <chrono>
#include <iomanip>

namespace itk::icseg::command
{
namespace
{
/** One run of the command. Everything that can be checked is checked before the work starts. */
class Job
{
public:
  Job(Options options, Console & console, const JobContext & context)
    : m_Options(std::move(options))
    , m_Context(context)
    , m_Console(console)
    , m_Inputs(m_Options)
  {
    m_Executor.numberOfWorkers =
      m_Options.threads > 0 ? m_Options.threads : MultiThreaderBase::GetGlobalDefaultNumberOfThreads();
    m_Executor.progress = [this](double fraction) {
      m_Context.progress ? m_Context.progress(fraction) : m_Console.Progress(fraction);
    };
    m_InputFiles.insert(m_InputFiles.end(), context.protectedFiles.begin(), context.protectedFiles.end());
    m_Options.parameters.prompts = m_Inputs.prompts;
    if (const double padding = Source().paddingValue;
        std::isnan(m_Options.parameters.ignoredValue) && !std::isnan(padding))
    {
      m_Options.parameters.ignoredValue = padding;
      m_Console.Notice(m_Options.input + ": pixels of " + std::to_string(std::llround(padding)) +
                       " are padding, as the file says, and are left out.");
    }
  }

  void
  Run()
  {
    PlanImages();
    PlanOtherOutputs();
    AdviseOnFormats();

    m_Result = NamingFile(m_Options.input, "cannot be segmented", [&] {
      return icseg::Run(m_Options.task, m_Inputs.ForEngine(), m_Options.parameters, m_Executor);
    });
    Measure();
    for (const std::string & notice : m_Inputs.Notices())
    {
      m_Console.Notice(notice);
    }
    DropUnneededInputs();
    for (const auto & write : m_Writes)
    {
      write();
    }
    m_Outputs.Commit();
    m_Console.Notice(SummingUp());
    if (m_Context.measures != nullptr)
    {
      *m_Context.measures = std::move(m_Measures);
    }
  }

private:
  const ImageFile &
  Source() const
  {
    return m_Inputs.images.front().GetFile();
  }

  void
  Measure()
  {
    if (!m_Options.measures.empty())
    {
      const Executor unreported{ m_Executor.numberOfWorkers, RunOnThreads, {} };
      m_Measures = { icseg::Measure(
                       m_Result, m_Inputs.ForMeasuring(), m_Inputs.geometry, m_Options.parameters, unreported),
                     m_Inputs.names,
                     m_Inputs.geometry.millimetresPerUnit > 0 };
    }
  }

  std::vector<Segment>
  Segments() const
  {
    return SegmentsOf(m_Result,
                      m_Inputs.geometry.grid,
                      m_Inputs.names,
                      TintsInPreview(m_Inputs.geometry, m_Result, m_Inputs.prompts.boxes));
  }

  void
  PlanLabels(const ImageWriter & writer)
  {
    const std::string & name = m_Options.output;
    if (ExtensionOf(name) == ".dcm")
    {
      const auto * module = static_cast<const DicomSegModule *>(
        NamingFile(name, "cannot be written", [] { return LoadModule("icsegDicomSeg"); }));
      NamingFile(name, "cannot be written", [&] { module->verify(Source()); });
      if (!m_Options.spacing.empty())
      {
        throw FileError(name, "a DICOM Segmentation lies on the input's own slices, so --spacing cannot be used.");
      }
      Plan(name, [this, module](const Path & path) { module->write(path, Source(), m_Result, Segments()); });
      return;
    }
    const bool isSlicers = ExtensionOf(name) == ".nrrd" && ExtensionOf(Path(name).stem()) == ".seg";
    PlanImage(name, Values::Labels, [this, isSlicers, own = writer](const Path & path) mutable {
      own.segments = isSlicers ? SlicerHeaderOf(Segments()) : "";
      own.WriteLabels(path);
    });
  }

  /** The outputs can have their memory. */
  void
  DropUnneededInputs()
  {
    m_Inputs.labels.reset();
    m_Inputs.measuredImages.clear();
    if (m_Options.fractions.empty())
    {
      m_Inputs.mask.reset();
      std::for_each(std::next(m_Inputs.images.begin(), m_Options.preview.empty() ? 0 : 1),
                    m_Inputs.images.end(),
                    [](InputImage & image) { image.DropPixels(); });
    }
  }

  void
  Plan(const std::string & path, std::function<void(const Path &)> write)
  {
    if (!path.empty())
    {
      m_Writes.emplace_back([path, staged = m_Outputs.Stage(path, m_InputFiles), write = std::move(write)] {
        NamingFile(path, "cannot be written", [&] { write(staged); });
      });
    }
  }

  void
  PlanImage(const std::string & path, Values values, std::function<void(const Path &)> write)
  {
    if (!path.empty())
    {
      Plan(path, std::move(write));
      VerifyImageOutput(path, m_Inputs.geometry, values);
      m_ImageOutputs.emplace_back(path);
    }
  }

  void
  PlanImages()
  {
    const ImageWriter writer{
      m_Result,   m_Inputs.geometry,         m_Inputs.niftiForms, m_Options.parameters.numberOfStreamDivisions,
      m_Executor, FormatOf(m_Options.input), Source().storedUnit, Source().height
    };
    const Values perChannel = m_Inputs.NumberOfChannels() > 1 ? Values::Vectors : Values::Reals;
    PlanLabels(writer);
    PlanImage(m_Options.fitted, perChannel, [this, writer](const Path & path) {
      writer.WriteMeans(path, m_Inputs.images.front().GetType());
    });
    PlanImage(m_Options.biasField, perChannel, [writer](const Path & path) { writer.WriteBiasField(path); });
    PlanImage(m_Options.fractions, Values::Vectors, [this, writer](const Path & path) {
      writer.WriteFractions(path, m_Inputs.ForEngine());
    });
  }

  void
  PlanOtherOutputs()
  {
    const Geometry & geometry = m_Inputs.geometry;
    Plan(m_Options.path, [this](const Path & path) { WriteMergePath(path, m_Result.GetSummary()); });
    Plan(m_Options.table, [&](const Path & path) { WriteTable(path, m_Result, geometry); });
    Plan(m_Context.measures != nullptr ? "" : m_Options.measures,
         [this](const Path & path) { WriteMeasures(path, { m_Measures }, false); });
    Plan(m_Options.preview, [&](const Path & path) {
      WritePreview(path,
                   m_Inputs.images.front(),
                   geometry,
                   m_Result,
                   m_Options.parameters.numberOfStreamDivisions,
                   m_Inputs.prompts.boxes);
    });
    PlanSurfaces();
    Plan(m_Options.report, [&](const Path & path) {
      WriteReport(
        path, ReportOf(m_Result.GetSummary(), m_Options.task, m_Options.parameters, geometry.dimension), Seconds());
    });
    if (!m_Options.preview.empty() && FormatOf(m_Options.preview) != Format::Png)
    {
      throw FileError(m_Options.preview, "a preview must be a .png file.");
    }
  }

  void
  PlanSurfaces()
  {
    const std::string & name = m_Options.surface;
    if (name.empty())
    {
      return;
    }
    if (const std::string extension = ExtensionOf(name);
        extension != ".vtp" && extension != ".stl" && extension != ".ply")
    {
      throw FileError(name, "a surface must be a .vtp, .stl or .ply file.");
    }
    if (m_Inputs.geometry.dimension < 3)
    {
      throw FileError(name, "surfaces need a volume, and the input has two dimensions.");
    }
#ifdef ICSEG_WITH_VTK
    const auto * surfaces = static_cast<const SurfaceModule *>(
      NamingFile(name, "cannot be written", [] { return LoadModule("icsegSurface"); }));
    Plan(name, [this, surfaces](const Path & path) {
      surfaces->write(path, m_Result, m_Inputs.geometry, m_Options.surfaceLabels, m_Executor);
    });
#else
    throw FileError(name, "this icseg was built without VTK, so it cannot make surfaces.");
#endif
  }

  void
  AdviseOnFormats()
  {
    std::vector<Path> heldWhole = m_Inputs.Unstreamable();
    for (const Path & path : m_ImageOutputs)
    {
      if (const std::string lost = WhatIsLost(path, m_Inputs.geometry); !lost.empty())
      {
        m_Console.Notice(path.string() + " cannot hold the scan's " + lost +
                         ", so it will not overlay the scan. NIfTI, NRRD and MetaImage can.");
      }
      heldWhole.insert(heldWhole.end(), CanStreamOutput(path) ? 0 : 1, path);
    }
    const Grid & grid = m_Inputs.geometry.grid;
    for (const Path & path : grid.SlicesPerDivision(0) < grid.NumberOfSlices() ? heldWhole : std::vector<Path>())
    {
      m_Console.Notice(path.string() +
                       " cannot be streamed, and is held whole. Uncompressed MetaImage (.mha) would use less memory.");
    }
    if (m_Options.spacing.empty() && m_Inputs.images.front().GetFile().isPicture &&
        std::filesystem::is_directory(m_Options.input))
    {
      m_Console.Notice(
        "pictures do not say how far apart they are, so the voxels are taken to be cubes. --spacing sets their size.");
    }
  }

  double
  Seconds() const
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_Start).count();
  }

  std::string
  SummingUp() const
  {
    std::ostringstream line;
    line << HeadlineOf(m_Result.GetSummary(), m_Options.task) << ", " << std::fixed << std::setprecision(1) << Seconds()
         << " s: " << (m_Options.output.empty() ? m_Options.input : m_Options.output);
    return line.str();
  }

  Options                               m_Options;
  const JobContext &                    m_Context;
  Console &                             m_Console;
  std::chrono::steady_clock::time_point m_Start{ std::chrono::steady_clock::now() };
  Executor                              m_Executor;
  JobInputs                             m_Inputs;
  std::vector<Path>                     m_InputFiles{ m_Inputs.Files() };
  std::vector<Path>                     m_ImageOutputs;
  OutputFiles                           m_Outputs;
  std::vector<std::function<void()>>    m_Writes;
  Segmentation                          m_Result;
  Measures                              m_Measures;
};
} // namespace

void
PrepareProcess()
{
  CleanUpOnSignals();
  KeepFreedMemory();
  // ITK's default starts a pool of threads for its writers, which never use them.
  MultiThreaderBase::SetGlobalDefaultThreader(MultiThreaderBase::ThreaderEnum::Platform);
}

void
RunJob(const Options & options, Console & console, const JobContext & context)
{
  Job(options, console, context).Run();
}
} // namespace itk::icseg::command
