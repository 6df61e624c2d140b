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
#ifndef icsegReports_h
#define icsegReports_h

#include "common/icsegFormats.h"
#include "icsegReport.h"

namespace itk::icseg::command
{
/** Several, for as many time points, are written as a list. */
void
WriteReport(const Path & path, const std::vector<std::vector<ReportEntry>> & reports, double seconds);

void
WriteMergePath(const Path & path, const Summary & summary);

/** The rows of one case at one time point. */
struct Measures
{
  using Field = std::pair<std::string, std::string>;

  std::vector<TableColumn> table;
  std::optional<int>       time{};
  LabelNames               names{};
  std::string              unit{};
  std::vector<Field>       fields{}; ///< In a cohort: the first columns, which tell the cases apart.
};

void
WriteTable(const Path & path, const std::vector<Measures> & parts);

/** Columns that only some parts have are empty for the others. A case without labels gets one row. */
void
WriteMeasures(const Path & path, const std::vector<Measures> & parts);
} // namespace itk::icseg::command

#endif
