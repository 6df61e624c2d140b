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
void
WriteReport(const Path & path, const std::vector<ReportEntry> & entries, double seconds);

void
WriteMergePath(const Path & path, const Summary & summary);

void
WriteTable(const Path & path, const Segmentation & segmentation, const Geometry & geometry);

/** The measures of one image. */
struct Measures
{
  std::vector<TableColumn> table;
  LabelNames               names;
  bool                     isInMillimetres{};
  std::string              caseName{};
};

/** With `namesCases`, a first column tells them apart. Columns that only some cases have are empty for the others. */
void
WriteMeasures(const Path & path, const std::vector<Measures> & cases, bool namesCases);
} // namespace itk::icseg::command

#endif
