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
#include "common/icsegUnits.h"
#include "icsegJobOutputs.h"

#include "itkMultiThreaderBase.h"

#include <chrono>
#include <iomanip>
#include <numeric>

namespace itk::icseg::command
{
namespace
{
/** Adds the rows of a table with the same columns, and keeps them all in the order of the first column. */
void
AddRows(std::vector<TableColumn> & table, const std::vector<TableColumn> & more)
{
  if (table.empty())
  {
    table = more;
    return;
  }
  for (size_t column = 0; column < table.size(); ++column)
  {
    table[column].values.insert(table[column].values.end(), more[column].values.begin(), more[column].values.end());
  }
  std::vector<size_t> order(table.front().values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(
    order.begin(), order.end(), [&](size_t a, size_t b) { return table.front().values[a] < table.front().values[b]; });
  for (TableColumn & column : table)
  {
    const std::vector<double> values = column.values;
    std::transform(order.begin(), order.end(), column.values.begin(), [&](size_t row) { return values[row]; });
  }
}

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
      fraction = (static_cast<double>(m_Point) + fraction) / static_cast<double>(m_Inputs.times.size());
      m_Context.progress ? m_Context.progress(fraction) : m_Console.Progress(fraction);
    };
    m_Options.parameters.prompts = m_Inputs.prompts;
    const ImageFile & source = m_Inputs.image.GetFile();
    if (std::isnan(m_Options.parameters.ignoredValue) && !std::isnan(source.paddingValue))
    {
      m_Options.parameters.ignoredValue = source.paddingValue;
      m_Console.Notice(m_Options.input + ": pixels of " + std::to_string(std::llround(source.paddingValue)) +
                       " are padding, as the file says, and are left out.");
    }
    if (m_Options.spacing.empty() && source.isPicture && std::filesystem::is_directory(m_Options.input))
    {
      m_Console.Notice(
        "pictures do not say how far apart they are, so the voxels are taken to be cubes. --spacing sets their size.");
    }
  }

  void
  Run()
  {
    JobOutputs outputs(m_Options, m_Inputs, m_Executor, m_Console);
    for (size_t point = 0; point < m_Inputs.times.size(); ++point)
    {
      m_Inputs.SelectTime(m_Point = point);
      NamingFile(m_Options.input, "cannot be segmented", [this] { RunTimePoint(); });
    }
    for (const std::string & notice : m_Inputs.Notices())
    {
      m_Console.Notice(notice);
    }
    m_Results.seconds = Seconds();
    outputs.Write(m_Results);
    m_Console.Notice(m_NeedsLabels ? SummingUp() : "converted: " + m_Options.savedInput);
    if (m_Context.measures != nullptr)
    {
      *m_Context.measures = std::move(m_Results.measures);
    }
  }

private:
  Segmentation
  Segment()
  {
    Segmentation labels = icseg::Run(m_Options.task, m_Inputs.ForSearch(), m_Options.parameters, m_Executor);
    return m_Inputs.colours == nullptr ? std::move(labels) : labels.WithChannels(m_Inputs.NumberOfChannels());
  }

  void
  RunTimePoint()
  {
    m_Results.labels.push_back(m_NeedsLabels ? Segment() : Segmentation());
    m_Results.layers = { m_Results.labels.back() };
    if (const int layers = m_Options.labels.empty() ? 1 : m_Inputs.labels->GetImage().GetFile().layers; layers > 1)
    {
      m_Results.layers.clear();
      for (int layer = 0; layer < layers; ++layer)
      {
        m_Inputs.labels->GetImage().SelectLayer(layer);
        m_Results.layers.push_back(Segment());
      }
      m_Inputs.labels->GetImage().SelectLayer(std::nullopt);
    }
    if (!m_Options.table.empty())
    {
      m_Results.table.push_back(MeasuresOf(MeasureSet::Brief));
    }
    if (!m_Options.measures.empty() || m_Context.measures != nullptr)
    {
      m_Results.measures.push_back(MeasuresOf(MeasureSet::Full));
    }
  }

  Measures
  MeasuresOf(MeasureSet columns)
  {
    Measures       measures{ {},
                       m_Options.times ? std::optional(m_Inputs.times[m_Point]) : std::nullopt,
                       m_Inputs.names,
                       m_Inputs.geometry.millimetresPerUnit > 0 ? SymbolOf(m_Options.unit) : "unknown" };
    const Executor unreported{ m_Executor.numberOfWorkers, RunOnThreads, {} };
    for (const Segmentation & layer : m_Results.layers)
    {
      AddRows(
        measures.table,
        Measure(layer, m_Inputs.ForMeasuring(), m_Inputs.geometryInUnit, m_Options.parameters, unreported, columns));
    }
    return measures;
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
    if (m_Inputs.times.size() > 1)
    {
      line << m_Inputs.times.size() << " time points, the last with ";
    }
    line << HeadlineOf(m_Results.labels.back().GetSummary(), m_Options.task) << ", " << std::fixed
         << std::setprecision(1) << Seconds()
         << " s: " << (m_Options.output.empty() ? m_Options.input : m_Options.output);
    return line.str();
  }

  Options                               m_Options;
  const JobContext &                    m_Context;
  Console &                             m_Console;
  std::chrono::steady_clock::time_point m_Start{ std::chrono::steady_clock::now() };
  bool                                  m_NeedsLabels{ m_Options.NeedsLabels() || m_Context.measures != nullptr };
  Executor                              m_Executor;
  JobInputs                             m_Inputs;
  JobResults                            m_Results;
  size_t                                m_Point{}; ///< The place of the time point in hand among those chosen.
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
