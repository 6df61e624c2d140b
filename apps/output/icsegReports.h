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
