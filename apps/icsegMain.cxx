#include "icsegConsole.h"
#include "icsegImageIO.h"
#include "icsegOutputFiles.h"
#include "icsegOutputImage.h"
#include "icsegPreview.h"
#include "icsegReports.h"
#include "icsegSurface.h"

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
  Job(Options options, Console & console)
    : m_Options(std::move(options))
    , m_Console(console)
  {
    m_Executor.numberOfWorkers =
      m_Options.threads > 0 ? m_Options.threads : MultiThreaderBase::GetGlobalDefaultNumberOfThreads();
    m_Executor.progress = [this](double fraction) { m_Console.Progress(fraction); };
  }

  void
  Run()
  {
    m_Image = OpenImage(m_Options.input, Content::Intensities, m_Options.series);
    m_InputFiles = m_Image->files;
    m_Mask = OpenOnSameGrid(m_Options.mask, "the mask");
    m_Initial = OpenOnSameGrid(m_Options.initial, "the initial label image");
    PlanOutputs();
    AdviseOnFormats();

    const Inputs inputs{ m_Image->geometry.grid, m_Image.get(), m_Mask.get(), m_Initial.get() };
    m_Result = NamingFile(m_Options.input, "cannot be segmented", [&] {
      return icseg::Run(m_Options.classify ? Task::Classify : Task::Segment, inputs, m_Options.parameters, m_Executor);
    });
    if (m_Image->hadColour)
    {
      m_Console.Notice(m_Options.input + " is in colour, so its luminance was segmented.");
    }
    // The outputs can have the inputs' memory.
    m_Mask = nullptr;
    m_Initial = nullptr;
    if (m_Options.preview.empty())
    {
      m_Image->DropPixels();
    }
    for (const auto & write : m_Writes)
    {
      write();
    }
    m_Outputs.Commit();
    m_Console.Notice(SummingUp());
  }

private:
  std::unique_ptr<InputImage>
  OpenOnSameGrid(const std::string & path, const std::string & name)
  {
    if (path.empty())
    {
      return nullptr;
    }
    std::unique_ptr<InputImage> image = OpenImage(path, Content::Labels);
    VerifySameGrid(m_Image->geometry, image->geometry, path + ": " + name);
    m_InputFiles.insert(m_InputFiles.end(), image->files.begin(), image->files.end());
    return image;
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
  PlanOutputs()
  {
    const Geometry &   geometry = m_Image->geometry;
    const unsigned int divisions = m_Options.parameters.numberOfStreamDivisions;
    const ImageWriter  writer{ m_Result, geometry, divisions, m_Executor };
    Plan(m_Options.output, [writer](const Path & path) { writer.WriteLabels(path); });
    Plan(m_Options.fitted, [this, writer](const Path & path) { writer.WriteMeans(path, m_Image->type); });
    Plan(m_Options.path, [this](const Path & path) { WriteMergePath(path, m_Result.GetSummary()); });
    Plan(m_Options.table, [&](const Path & path) { WriteTable(path, m_Result, geometry); });
    Plan(m_Options.preview,
         [this, divisions](const Path & path) { WritePreview(path, *m_Image, m_Result, divisions); });
    PlanSurfaces();
    Plan(m_Options.report, [&](const Path & path) {
      WriteReport(path, m_Result.GetSummary(), m_Options, geometry.dimension, Seconds());
    });

    VerifyImageOutput(m_Options.output, geometry, false);
    if (!m_Options.fitted.empty())
    {
      VerifyImageOutput(m_Options.fitted, geometry, true);
    }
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
    if (m_Image->geometry.dimension < 3)
    {
      throw FileError(name, "surfaces need a volume, and the input has two dimensions.");
    }
#ifdef ICSEG_WITH_VTK
    Plan(name,
         [this](const Path & path) { WriteSurfaces(path, m_Result, m_Image->geometry, m_Options.surfaceLabels); });
#else
    throw FileError(name, "this icseg was built without VTK, so it cannot make surfaces.");
#endif
  }

  void
  AdviseOnFormats()
  {
    const Grid & grid = m_Image->geometry.grid;
    if (grid.SlicesPerDivision(0) == grid.NumberOfSlices())
    {
      return;
    }
    const auto advise = [this](const std::string & path, bool canStream) {
      if (!path.empty() && !canStream)
      {
        m_Console.Notice(
          path + " cannot be streamed, and is held whole. Uncompressed MetaImage (.mha) would use less memory.");
      }
    };
    advise(m_Options.input, m_Image->canStream);
    advise(m_Options.mask, m_Mask && m_Mask->canStream);
    advise(m_Options.initial, m_Initial && m_Initial->canStream);
    advise(m_Options.output, CanStreamOutput(m_Options.output));
    advise(m_Options.fitted, CanStreamOutput(m_Options.fitted));
  }

  double
  Seconds() const
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_Start).count();
  }

  std::string
  SummingUp() const
  {
    const Summary &    summary = m_Result.GetSummary();
    const size_t       count = summary.regions.size();
    std::ostringstream line;
    line << count << (m_Options.classify ? " class" : " region")
         << (count == 1           ? ""
             : m_Options.classify ? "es"
                                  : "s")
         << " in " << summary.pixels << " pixels";
    if (count > 0)
    {
      line << ", sigma " << std::setprecision(3) << summary.noiseStandardDeviation;
    }
    line << ", " << std::fixed << std::setprecision(1) << Seconds() << " s: " << m_Options.output;
    return line.str();
  }

  Options                               m_Options;
  Console &                             m_Console;
  std::chrono::steady_clock::time_point m_Start{ std::chrono::steady_clock::now() };
  Executor                              m_Executor;
  std::unique_ptr<InputImage>           m_Image;
  std::unique_ptr<InputImage>           m_Mask;
  std::unique_ptr<InputImage>           m_Initial;
  std::vector<Path>                     m_InputFiles;
  OutputFiles                           m_Outputs;
  std::vector<std::function<void()>>    m_Writes;
  Segmentation                          m_Result;
};
} // namespace
} // namespace itk::icseg::command

int
main(int argc, char ** argv)
{
  using namespace itk::icseg::command;
  auto   parsed = ParseOptions(argc, argv);
  auto * options = std::get_if<Options>(&parsed);
  if (options == nullptr)
  {
    return *std::get_if<ExitStatus>(&parsed);
  }
  Console console(options->quiet);
  try
  {
    CleanUpOnSignals();
    Job(std::move(*options), console).Run();
    return Success;
  }
  catch (const std::exception & exception)
  {
    console.Failure(CauseOf(exception));
    return UnusableInput;
  }
}
