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
#include "output/icsegReports.h"

#include "common/icsegText.h"

#include <nlohmann/json.hpp>

#include <charconv>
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

/** An apostrophe keeps a spreadsheet from taking text for a formula. */
std::string
CellOf(std::string text)
{
  text.insert(0, text.find_first_of("=+-@\t\r") == 0 ? 1 : 0, '\'');
  return text.find_first_of(",\"\r\n") == std::string::npos ? text : '"' + Replaced(text, "\"", "\"\"") + '"';
}

void
WriteRows(std::ostream & out, const Measures & measures, const std::vector<std::string> & header)
{
  std::vector<const TableColumn *> columns;
  for (const std::string & name : header)
  {
    const auto found = std::find_if(
      measures.table.begin(), measures.table.end(), [&](const TableColumn & column) { return column.name == name; });
    columns.push_back(found == measures.table.end() ? nullptr : &*found);
  }
  for (size_t row = 0; row < measures.table.front().values.size(); ++row)
  {
    const auto name = measures.names.find(static_cast<uint32_t>(measures.table.front().values[row]));
    for (size_t index = 0; index < header.size(); ++index)
    {
      if (columns[index] == nullptr)
      {
        out << CellOf(header[index] == "case"   ? measures.caseName
                      : header[index] == "unit" ? (measures.isInMillimetres ? "mm" : "unknown")
                      : header[index] == "name" && name != measures.names.end() ? name->second
                                                                                : "");
      }
      else if (const double value = columns[index]->values[row]; !std::isnan(value))
      {
        std::array<char, 32> digits{};
        out.write(
          digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, 12).ptr -
            digits.data());
      }
      out << (index + 1 < header.size() ? ',' : '\n');
    }
  }
}
} // namespace

void
WriteMeasures(const Path & path, const std::vector<Measures> & cases, bool namesCases)
{
  std::vector<std::string> header{ "case", "label", "name", "pixels", "unit" };
  header.erase(header.begin(), header.begin() + (namesCases ? 0 : 1));
  for (const Measures & measures : cases)
  {
    for (const TableColumn & column : measures.table)
    {
      header.insert(header.end(), std::count(header.begin(), header.end(), column.name) == 0 ? 1 : 0, column.name);
    }
  }
  WriteText(path, [&](std::ostream & out) {
    for (const std::string & name : header)
    {
      out << name << (&name == &header.back() ? '\n' : ',');
    }
    std::for_each(cases.begin(), cases.end(), [&](const Measures & measures) { WriteRows(out, measures, header); });
  });
}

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
