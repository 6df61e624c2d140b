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

std::string
CellOf(double value, int precision)
{
  std::array<char, 32> digits{};
  return {
    digits.data(),
    std::isnan(value)
      ? digits.data()
      : std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, precision).ptr
  };
}

void
WriteRows(std::ostream & out, const Measures & part, const std::vector<std::string> & header, int precision)
{
  // The cells that all rows share, which are all that a case without labels has.
  std::map<std::string, std::string> shared(part.fields.begin(), part.fields.end());
  shared.insert({ { "unit", part.unit }, { "pixels", "0" }, { "time", part.time ? std::to_string(*part.time) : "" } });
  std::vector<std::string>         cells;
  std::vector<const TableColumn *> columns;
  for (const std::string & name : header)
  {
    const auto found = std::find_if(
      part.table.begin(), part.table.end(), [&](const TableColumn & column) { return column.name == name; });
    columns.push_back(found == part.table.end() ? nullptr : &*found);
    cells.push_back(CellOf(shared[name]));
  }
  const std::vector<double> & labels = part.table.front().values;
  if (labels.empty() && !part.fields.empty())
  {
    out << Joined(cells, ",") << '\n';
  }
  for (size_t row = 0; row < labels.size(); ++row)
  {
    const auto name = part.names.find(static_cast<uint32_t>(labels[row]));
    for (size_t index = 0; index < header.size(); ++index)
    {
      out << (columns[index] != nullptr                             ? CellOf(columns[index]->values[row], precision)
              : header[index] == "name" && name != part.names.end() ? CellOf(name->second)
                                                                    : cells[index])
          << (index + 1 < header.size() ? ',' : '\n');
    }
  }
}

/** `header` has the first columns. */
void
WriteCsv(const Path & path, const std::vector<Measures> & parts, std::vector<std::string> header, int precision)
{
  for (const Measures & part : parts)
  {
    for (const TableColumn & column : part.table)
    {
      header.insert(header.end(), std::count(header.begin(), header.end(), column.name) == 0 ? 1 : 0, column.name);
    }
  }
  header.insert(header.end(),
                std::any_of(parts.begin(), parts.end(), [](const Measures & part) { return part.time; }) ? 1 : 0,
                "time");
  WriteText(path, [&](std::ostream & out) {
    out << Joined(header, ",") << '\n';
    std::for_each(parts.begin(), parts.end(), [&](const Measures & part) { WriteRows(out, part, header, precision); });
  });
}
} // namespace

void
WriteTable(const Path & path, const std::vector<Measures> & parts)
{
  WriteCsv(path, parts, {}, std::numeric_limits<double>::digits10);
}

void
WriteMeasures(const Path & path, const std::vector<Measures> & parts)
{
  std::vector<std::string> header;
  for (const Measures::Field & field : parts.front().fields)
  {
    header.push_back(field.first);
  }
  header.insert(header.end(), { "label", "name", "pixels", "unit" });
  WriteCsv(path, parts, header, 12);
}

void
WriteReport(const Path & path, const std::vector<std::vector<ReportEntry>> & reports, double seconds)
{
  // Numbers that are not finite are written as null.
  nlohmann::ordered_json all;
  for (const std::vector<ReportEntry> & entries : reports)
  {
    nlohmann::ordered_json report{ { "version", ICSEG_VERSION } };
    for (const ReportEntry & entry : entries)
    {
      std::visit([&](const auto & value) { (entry.group.empty() ? report : report[entry.group])[entry.key] = value; },
                 entry.value);
    }
    report["seconds"] = seconds;
    all.push_back(std::move(report));
  }
  WriteText(path, [&](std::ostream & out) { out << (all.size() == 1 ? all.front() : all).dump(2) << '\n'; });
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

} // namespace itk::icseg::command
