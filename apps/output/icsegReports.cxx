#include "output/icsegReports.h"

#include <nlohmann/json.hpp>

#include <fstream>

namespace itk::icseg::command
{
namespace
{
template <typename TWrite>
void
WriteText(const Path & path, TWrite && write)
{
  std::ofstream out(path, std::ios::binary);
  out.precision(std::numeric_limits<double>::digits10);
  write(out);
  out.close();
  if (!out)
  {
    throw Error("cannot be written: " + std::generic_category().message(errno));
  }
}
} // namespace

void
WriteReport(const Path & path, const std::vector<ReportEntry> & entries, double seconds)
{
  // Numbers that are not finite are written as null.
  nlohmann::ordered_json report{ { "version", ICSEG_VERSION } };
  for (const ReportEntry & entry : entries)
  {
    std::visit([&](const auto & value) { (entry.group.empty() ? report : report[entry.group])[entry.key] = value; },
               entry.value);
  }
  report["seconds"] = seconds;
  WriteText(path, [&](std::ostream & out) { out << report.dump(2) << '\n'; });
}

void
WriteMergePath(const Path & path, const Summary & summary)
{
  WriteText(path, [&](std::ostream & out) {
    out << "regions,value\n";
    for (const PathStep & step : summary.mergePath)
    {
      out << step.regions << ',' << step.value << '\n';
    }
  });
}

void
WriteTable(const Path & path, const Segmentation & segmentation, const Geometry & geometry)
{
  const std::vector<TableColumn> table =
    TableOf(segmentation.GetSummary(), SumPositions(segmentation, geometry.grid.Whole()), geometry);
  WriteText(path, [&](std::ostream & out) {
    const auto endOf = [&](const TableColumn & column) { return &column == &table.back() ? '\n' : ','; };
    for (const TableColumn & column : table)
    {
      out << column.name << endOf(column);
    }
    for (size_t row = 0; row < table.front().values.size(); ++row)
    {
      for (const TableColumn & column : table)
      {
        out << column.values[row] << endOf(column);
      }
    }
  });
}
} // namespace itk::icseg::command
