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
} // namespace itk::icseg::command

#endif
