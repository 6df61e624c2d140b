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
#include "icsegJobOutputs.h"

#include "common/icsegChildProcess.h"
#include "common/icsegModule.h"
#include "output/preview/icsegPreview.h"
#include "output/segments/icsegDicomSeg.h"
#include "output/surface/icsegSurface.h"

namespace itk::icseg::command
{
namespace
{
/** What a preview frames: the boxes, or without any, the pixels that were clicked. */
std::vector<Box>
MarksOf(const Prompts & prompts)
{
  std::vector<Box> clicks(prompts.inside.size());
  std::transform(prompts.inside.begin(), prompts.inside.end(), clicks.begin(), [](const Coordinates & pixel) {
    return Box::OfRun(pixel, 1);
  });
  return prompts.boxes.empty() ? clicks : prompts.boxes;
}
} // namespace

JobOutputs::JobOutputs(const Options & options, JobInputs & inputs, const Executor & executor, Console & console)
  : m_Options(options)
  , m_Inputs(inputs)
  , m_Executor(executor)
  , m_Console(console)
  , m_InputFiles(inputs.Files())
{
  const std::vector<Path> unstreamable = inputs.Unstreamable();
  std::for_each(unstreamable.begin(), unstreamable.end(), [this](const Path & path) { NoteHeldWhole(path); });
  PlanImages();
  PlanPreview();
  PlanSurfaces();
  PlanReports();
}

void
JobOutputs::Write(JobResults results)
{
  m_Results = std::move(results);
  m_Current = m_Results.labels.front();

  // The outputs can have the memory of the inputs that they do not need.
  if (m_Options.fractions.empty())
  {
    std::for_each(
      m_Inputs.overlays.begin(), m_Inputs.overlays.end(), [](Overlay & overlay) { overlay.GetImage().DropPixels(); });
    if (m_Options.preview.empty() && m_Options.savedInput.empty())
    {
      m_Inputs.image.DropPixels();
    }
  }
  for (const auto & write : m_Writes)
  {
    write();
  }
  m_Files.Commit();
}

void
JobOutputs::Plan(const std::string & path, Writing write)
{
  if (!path.empty())
  {
    m_Writes.emplace_back([path, staged = m_Files.Stage(path, m_InputFiles), write = std::move(write)] {
      NamingFile(path, "cannot be written", [&] { write(staged); });
    });
  }
}

void
JobOutputs::PlanImage(const std::string & path, Values values, Writing write)
{
  if (path.empty())
  {
    return;
  }
  Plan(path, std::move(write));
  VerifyImageOutput(path, m_Inputs.geometry, values, m_Inputs.times.size());
  if (const std::string lost = WhatIsLost(path, m_Inputs.geometry); !lost.empty())
  {
    m_Console.Notice(path + " cannot hold the scan's " + lost +
                     ", so it will not overlay the scan. NIfTI, NRRD and MetaImage can.");
  }
  if (!CanStreamOutput(path))
  {
    NoteHeldWhole(path);
  }
}

void
JobOutputs::PlanText(const std::string & path, Writing write)
{
  Plan(path, std::move(write));
  VerifyIsNoImage(path);
}

void
JobOutputs::VerifyOneTimePoint(const std::string & path) const
{
  if (!path.empty() && m_Inputs.times.size() > 1)
  {
    throw FileError(path, "it cannot hold several time points. Give one to --time.");
  }
}

void
JobOutputs::NoteOverlap(const std::string & path)
{
  if (!path.empty() && m_Inputs.labels != nullptr && m_Inputs.labels->GetImage().GetFile().layers > 1)
  {
    m_Console.Notice("the segments of " + m_Inputs.labels->GetImage().GetPath().string() + " overlap, and " + path +
                     " has only one of them there." +
                     (m_Options.labels.empty() ? "" : " Tables, .seg.nrrd and .dcm have each whole."));
  }
}

void
JobOutputs::NoteHeldWhole(const Path & path)
{
  if (const Grid & grid = m_Inputs.geometry.grid; grid.SlicesPerDivision(0) < grid.NumberOfSlices())
  {
    m_Console.Notice(path.string() +
                     " cannot be streamed, and is held whole. Uncompressed MetaImage (.mha) would use less memory.");
  }
}

std::vector<Segment>
JobOutputs::Segments() const
{
  return SegmentsOf(m_Results.layers,
                    m_Inputs.geometry.grid,
                    m_Inputs.names,
                    m_Inputs.styles,
                    TintsInPreview(m_Inputs.geometry, m_Current, MarksOf(m_Inputs.prompts)));
}

void
JobOutputs::PlanImages()
{
  const ImageFile & source = m_Inputs.image.GetFile();
  const TimeAxis    time{ static_cast<int>(m_Inputs.times.size()), [this](int point) {
                        m_Current = m_Results.labels[point];
                        m_Inputs.SelectTime(point);
                      } };
  const ImageWriter writer{
    m_Current,  m_Inputs.geometry,         m_Inputs.niftiForms, m_Options.parameters.numberOfStreamDivisions,
    m_Executor, FormatOf(m_Options.input), source.storedUnit,   source.height,
    time
  };
  const Values perChannel = m_Inputs.NumberOfChannels() > 1 ? Values::Vectors : Values::Reals;
  PlanLabels(writer);
  PlanImage(m_Options.fitted, perChannel, [this, writer](const Path & path) {
    writer.WriteMeans(path, m_Inputs.image.GetType());
  });
  PlanImage(m_Options.biasField, perChannel, [writer](const Path & path) { writer.WriteBiasField(path); });
  PlanImage(m_Options.fractions, Values::Vectors, [this, writer](const Path & path) {
    writer.WriteFractions(path, m_Inputs.ForEngine());
  });
  const size_t channels = m_Inputs.image.NumberOfChannels();
  PlanImage(
    m_Options.savedInput, channels > 1 ? Values::Vectors : Values::Reals, [this, writer, channels](const Path & path) {
      writer.WriteSource(path, m_Inputs.image, m_Inputs.image.GetType(), channels);
    });
  NoteOverlap(m_Options.fitted);
}

void
JobOutputs::PlanLabels(const ImageWriter & writer)
{
  const std::string & name = m_Options.output;
  const bool          isSlicers = ExtensionOf(name) == ".nrrd" && ExtensionOf(Path(name).stem()) == ".seg";
  const bool          isDicom = ExtensionOf(name) == ".dcm";
  if (isDicom)
  {
    VerifyOneTimePoint(name);
    PlanDicomSegmentation();
  }
  else if (isSlicers)
  {
    VerifyOneTimePoint(name);
    ImageWriter asShown = writer;
    asShown.geometry = m_Inputs.viewerGeometry;
    asShown.storedUnit = 1.0;
    PlanImage(name, Values::Labels, [this, asShown](const Path & path) {
      asShown.WriteSegments(path, m_Results.layers, SlicerHeaderOf(Segments()));
    });
  }
  else
  {
    PlanImage(name, Values::Labels, [writer](const Path & path) { writer.WriteLabels(path); });
  }
  NoteOverlap((isSlicers || isDicom) && !m_Options.labels.empty() ? "" : name);
}

void
JobOutputs::PlanDicomSegmentation()
{
  const std::string & name = m_Options.output;
  const ImageFile &   source = m_Inputs.image.GetFile();
  const auto *        module = static_cast<const DicomSegModule *>(
    NamingFile(name, "cannot be written", [] { return LoadModule("icsegDicomSeg"); }));
  size_t count = std::max<size_t>(m_Options.parameters.targetNumberOfRegions, m_Inputs.prompts.boxes.size());
  if (!m_Options.seeds.empty())
  {
    m_Inputs.SelectTime(0);
    count = Run(Task::GivenLabels, m_Inputs.ForEngine(), {}, { m_Executor.numberOfWorkers, RunOnThreads, {} })
              .GetSummary()
              .regions.size();
  }
  NamingFile(name, "cannot be written", [&] { module->verify(source, count, m_Inputs.names, m_Inputs.styles); });
  if (!m_Options.spacing.empty())
  {
    throw FileError(name, "a DICOM Segmentation lies on the input's own slices, so --spacing cannot be used.");
  }
  if (m_Inputs.image.NumberOfTimePoints() > 1)
  {
    throw FileError(name,
                    "a DICOM Segmentation refers to one series. Choose the time point with --series, not --time.");
  }
  if (m_Inputs.geometry.IsSheared())
  {
    m_Console.Notice("the series is tilted, so dcmqi and 3D Slicer cannot open " + name +
                     ". They can open a .seg.nrrd.");
  }
  Plan(name, [this, module, &source](const Path & path) { module->write(path, source, m_Results.layers, Segments()); });
}

void
JobOutputs::PlanReports()
{
  VerifyOneTimePoint(m_Options.path);
  PlanText(m_Options.path, [this](const Path & path) { WriteMergePath(path, m_Current.GetSummary()); });
  PlanText(m_Options.table, [this](const Path & path) { WriteTable(path, m_Results.table); });
  PlanText(m_Options.measures, [this](const Path & path) { WriteMeasures(path, m_Results.measures); });
  PlanText(m_Options.report, [this](const Path & path) {
    std::vector<std::vector<ReportEntry>> reports;
    for (size_t point = 0; point < m_Results.labels.size(); ++point)
    {
      reports.push_back(ReportOf(
        m_Results.labels[point].GetSummary(), m_Options.task, m_Options.parameters, m_Inputs.geometry.dimension));
      if (m_Options.times)
      {
        reports.back().push_back({ "", "time", static_cast<uint64_t>(m_Inputs.times[point]) });
      }
    }
    WriteReport(path, reports, m_Results.seconds);
  });
}

void
JobOutputs::PlanPreview()
{
  const std::string & name = m_Options.preview;
  Plan(name, [this](const Path & path) {
    WritePreview(path,
                 m_Inputs.image,
                 m_Inputs.geometry,
                 m_Current,
                 m_Options.parameters.numberOfStreamDivisions,
                 MarksOf(m_Inputs.prompts),
                 m_Inputs.styles);
  });
  if (!name.empty() && FormatOf(name) != Format::Png)
  {
    throw FileError(name, "a preview must be a .png file.");
  }
  VerifyOneTimePoint(name);
  NoteOverlap(name);
}

void
JobOutputs::PlanSurfaces()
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
  VerifyOneTimePoint(name);
  NoteOverlap(name);
#ifdef ICSEG_WITH_VTK
  const auto * surfaces = static_cast<const SurfaceModule *>(
    NamingFile(name, "cannot be written", [] { return LoadModule("icsegSurface"); }));
  Plan(name, [this, surfaces](const Path & path) {
    // VTK aborts when memory runs out.
    const std::optional<std::string> failure = RunInChildProcess(
      [&] { surfaces->write(path, m_Current, m_Inputs.geometry, m_Options.surfaceLabels, m_Executor); });
    if (failure != "")
    {
      throw Error(failure.value_or("there is not enough memory for the surfaces. --surface-labels makes fewer."));
    }
  });
#else
  throw FileError(name, "this icseg was built without VTK, so it cannot make surfaces.");
#endif
}
} // namespace itk::icseg::command
