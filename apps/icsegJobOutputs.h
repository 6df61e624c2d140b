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
#ifndef icsegJobOutputs_h
#define icsegJobOutputs_h

#include "common/icsegConsole.h"
#include "icsegJobInputs.h"
#include "output/icsegOutputFiles.h"
#include "output/icsegOutputImage.h"
#include "output/icsegReports.h"
#include "output/segments/icsegSegmentList.h"

namespace itk::icseg::command
{
/** What a job found, with an entry for each time point. */
struct JobResults
{
  std::vector<Segmentation> labels;
  std::vector<Measures>     table;
  std::vector<Measures>     measures;
  std::vector<Segmentation> layers; ///< Of the last time point. There are several only if given segments overlap.
  double                    seconds{};
};

/** The files that a job writes. Whatever can be checked is checked when this is made, before the work. */
class JobOutputs
{
public:
  JobOutputs(const Options & options, JobInputs & inputs, const Executor & executor, Console & console);

  /** All of them, or none. */
  void
  Write(JobResults results);

private:
  using Writing = std::function<void(const Path &)>;

  void
  Plan(const std::string & path, Writing write);

  void
  PlanImage(const std::string & path, Values values, Writing write);

  void
  PlanText(const std::string & path, Writing write);

  /** For a format that has no axis of time. */
  void
  VerifyOneTimePoint(const std::string & path) const;

  void
  PlanImages();

  void
  PlanLabels(const ImageWriter & writer);

  void
  PlanDicomSegmentation();

  void
  PlanReports();

  void
  PlanPreview();

  void
  PlanSurfaces();

  /** `path` shows one label for each pixel. */
  void
  NoteOverlap(const std::string & path);

  void
  NoteHeldWhole(const Path & path);

  std::vector<Segment>
  Segments() const;

  const Options &                    m_Options;
  JobInputs &                        m_Inputs;
  const Executor &                   m_Executor;
  Console &                          m_Console;
  std::vector<Path>                  m_InputFiles;
  OutputFiles                        m_Files;
  std::vector<std::function<void()>> m_Writes;
  JobResults                         m_Results;
  Segmentation                       m_Current; ///< That of the time point that is being written.
};
} // namespace itk::icseg::command

#endif
