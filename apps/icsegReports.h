#ifndef icsegReports_h
#define icsegReports_h

#include "icsegFormats.h"
#include "icsegGeometry.h"
#include "icsegOptions.h"

namespace itk::icseg::command
{
void
WriteReport(const Path & path, const Summary & summary, const Options & options, int dimension, double seconds);

void
WriteMergePath(const Path & path, const Summary & summary);

void
WriteTable(const Path & path, const Segmentation & segmentation, const Geometry & geometry);
} // namespace itk::icseg::command

#endif
