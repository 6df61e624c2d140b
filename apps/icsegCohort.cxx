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
#include "icsegCohort.h"

#include "icsegJob.h"
#include "icsegJobInputs.h"
#include "icsegPathPattern.h"
#include "output/icsegOutputFiles.h"

#include <set>
#include <sys/stat.h>
#include <utility>

namespace itk::icseg::command
{
namespace
{
namespace fs = std::filesystem;

struct Case
{
  std::string         name; ///< What {} stands for, or else the input's path.
  PathPattern::Values values;
  Options             options;
  std::string         ambiguity{}; ///< Why it cannot be run.
};

Case
CaseOf(const Options & cohort, const std::string & input, const PathPattern::Values & values, FolderListings & listings)
{
  Case found{ values.count("") > 0 ? values.at("") : input, values, cohort };
  for (std::string * path : found.options.InputPaths())
  {
    const PathPattern pattern(*path);
    const auto        matches = path == &found.options.input || path->find('*') == std::string::npos
                                  ? std::map<std::string, PathPattern::Values>()
                                  : pattern.Matches(values, listings);
    *path = matches.size() == 1 ? matches.begin()->first : pattern.Filled(values);
    if (matches.size() > 1)
    {
      found.ambiguity = *path + " matches both " + matches.begin()->first + " and " + matches.rbegin()->first + '.';
    }
  }
  found.options.input = input;
  for (std::string * path : found.options.OutputPaths())
  {
    *path = PathPattern(*path).Filled(values);
  }
  return found;
}

/** One text for all the names of a file, whether or not it exists yet. */
std::string
IdentityOf(const Path & path)
{
  struct stat     status = {};
  std::error_code error;
  return stat(path.c_str(), &status) == 0 ? std::to_string(status.st_dev) + ':' + std::to_string(status.st_ino)
                                          : fs::weakly_canonical(fs::absolute(path), error).string();
}

std::vector<Path>
OutputsOf(Options & options)
{
  std::vector<Path> files;
  for (const std::string * path : options.OutputPaths())
  {
    const std::vector<Path> own = path->empty() ? std::vector<Path>() : FilesWrittenFor(*path);
    files.insert(files.end(), own.begin(), own.end());
  }
  return files;
}

/** What an earlier run wrote beside its inputs may match their pattern, but is no case. */
std::vector<Case>
FindCases(const Options & options, const std::string & table)
{
  FolderListings        listings;
  std::vector<Case>     cases;
  std::set<std::string> outputs{ table.empty() ? "" : IdentityOf(table) };
  for (const auto & [input, values] : PathPattern(options.input).Matches({}, listings))
  {
    for (const Path & output : OutputsOf(cases.emplace_back(CaseOf(options, input, values, listings)).options))
    {
      outputs.insert(IdentityOf(output));
    }
  }
  const auto isOutput = [&](const Case & each) {
    return outputs.count(IdentityOf(each.options.input)) > 0 && IsOwnOutput(each.options.input);
  };
  cases.erase(std::remove_if(cases.begin(), cases.end(), isOutput), cases.end());
  if (cases.empty())
  {
    throw FileError(options.input, "nothing matches it.");
  }

  std::stable_sort(cases.begin(), cases.end(), [](const Case & a, const Case & b) { return a.name < b.name; });
  std::map<PathPattern::Values, std::string> inputs;
  for (const Case & each : cases)
  {
    if (const auto [other, isNew] = inputs.emplace(each.values, each.options.input);
        !isNew && each.values.count("") > 0)
    {
      throw Error(other->second + " and " + each.options.input + " are both the case " + each.name +
                  ". Put a {name} in place of the *.");
    }
  }
  return cases;
}

void
VerifyNothingIsOverwritten(std::vector<Case> & cases, const std::string & table)
{
  std::map<std::string, Path> outputs;
  bool                        anyExists = false;
  const auto                  claim = [&](const Path & output) {
    std::error_code error;
    anyExists = anyExists || fs::exists(output, error);
    if (!outputs.emplace(IdentityOf(output), output).second)
    {
      throw FileError(output, "is named for two outputs.");
    }
  };
  if (!table.empty())
  {
    claim(table);
  }
  for (Case & each : cases)
  {
    const std::vector<Path> own = OutputsOf(each.options);
    std::for_each(own.begin(), own.end(), claim);
  }
  for (Case & each : cases)
  {
    // Headers are opened to learn their data files only if some file would be replaced.
    std::vector<Path> inputs = anyExists ? JobInputs::FilesOf(each.options) : std::vector<Path>();
    for (const std::string * path : each.options.InputPaths())
    {
      inputs.insert(inputs.end(), path->empty() ? 0 : 1, *path);
    }
    for (const Path & input : inputs)
    {
      if (const auto output = outputs.find(IdentityOf(input)); output != outputs.end())
      {
        throw FileError(output->second, "is an input, and would be overwritten.");
      }
    }
  }
}

void
MakeFolderFor(const Path & file)
{
  NamingFile(file, "its folder cannot be made", [&] { fs::create_directories(fs::absolute(file).parent_path()); });
}

/** A name that a column of measures has already, as {label} does, becomes case_label. */
void
AddFields(const Case & each, const std::vector<std::string> & names, Measures & measures)
{
  std::set<std::string> taken{ "case", "name", "unit", measures.time ? "time" : "" };
  std::for_each(
    measures.table.begin(), measures.table.end(), [&](const TableColumn & column) { taken.insert(column.name); });
  measures.fields = { { "case", each.name } };
  for (const std::string & name : names)
  {
    if (!name.empty())
    {
      measures.fields.emplace_back(taken.count(name) > 0 ? "case_" + name : name, each.values.at(name));
    }
  }
}
} // namespace

bool
RunCohort(const Options & options, Console & console)
{
  const std::vector<std::string> names = PathPattern(options.input).Names();
  Options                        ownOutputs = options;
  const std::string table = PathPattern(options.measures).Names().empty() ? std::exchange(ownOutputs.measures, "") : "";
  std::vector<Case> cases = FindCases(ownOutputs, table);
  VerifyNothingIsOverwritten(cases, table);

  OutputFiles tableFile;
  Path        staged;
  if (!table.empty())
  {
    VerifyIsNoImage(table);
    MakeFolderFor(table);
    staged = tableFile.Stage(table, {});
  }

  std::vector<Measures> gathered;
  size_t                number = 0;
  bool                  succeeded = true;
  for (Case & each : cases)
  {
    console.Notice("case " + std::to_string(++number) + " of " + std::to_string(cases.size()) + ": " + each.name);
    try
    {
      if (!each.ambiguity.empty())
      {
        throw Error(each.ambiguity);
      }
      const std::vector<Path> outputs = OutputsOf(each.options);
      std::for_each(outputs.begin(), outputs.end(), MakeFolderFor);
      std::vector<Measures> parts;
      RunJob(each.options, console, { {}, table.empty() ? nullptr : &parts });
      for (Measures & part : parts)
      {
        AddFields(each, names, gathered.emplace_back(std::move(part)));
      }
    }
    catch (const std::exception & exception)
    {
      console.Failure("the case " + each.name + " failed: " + CauseOf(exception));
      succeeded = false;
    }
  }
  if (!gathered.empty())
  {
    NamingFile(table, "cannot be written", [&] { WriteMeasures(staged, gathered); });
    tableFile.Commit();
  }
  return succeeded;
}
} // namespace itk::icseg::command
