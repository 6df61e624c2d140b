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

#include "common/icsegText.h"
#include "icsegJob.h"
#include "output/icsegOutputFiles.h"

#include <set>

namespace itk::icseg::command
{

namespace
{
namespace fs = std::filesystem;

/** What the first {} can stand for. Like a shell's *, it stays within one name and passes over hidden files. */
std::set<std::string>
FindCases(const std::string & pattern)
{
  const size_t          braces = pattern.find("{}");
  const size_t          first = pattern.rfind('/', braces) + 1;
  const std::string     part = pattern.substr(first, pattern.find('/', braces) - first);
  std::set<std::string> cases;
  std::error_code       error;
  for (const auto & entry : fs::directory_iterator(first == 0 ? "." : pattern.substr(0, first), error))
  {
    const std::string name = entry.path().filename().string();
    for (size_t length = 1; braces - first + length <= name.size() && (name.front() != '.' || part.front() == '.');
         ++length)
    {
      const std::string match = name.substr(braces - first, length);
      if (Replaced(part, "{}", match) == name && fs::exists(fs::symlink_status(Replaced(pattern, "{}", match), error)))
      {
        cases.insert(match);
      }
    }
  }
  return cases.empty() ? throw FileError(pattern, "nothing matches it.") : cases;
}

std::vector<std::string *>
InputPaths(Options & options)
{
  std::vector<std::string *> paths{ &options.input, &options.mask, &options.initial, &options.seeds, &options.labels };
  for (auto * list : { &options.furtherChannels,
                       &options.measuredImages,
                       &options.boxes,
                       &options.insidePoints,
                       &options.outsidePoints })
  {
    std::transform(list->begin(), list->end(), std::back_inserter(paths), [](std::string & path) { return &path; });
  }
  return paths;
}

Options
OptionsOf(Options options, const std::string & name)
{
  for (const std::vector<std::string *> & paths : { InputPaths(options), options.OutputPaths() })
  {
    std::for_each(paths.begin(), paths.end(), [&](std::string * path) { *path = Replaced(*path, "{}", name); });
  }
  return options;
}
} // namespace

bool
RunCohort(const Options & options, Console & console)
{
  const std::set<std::string> cases = FindCases(options.input);
  JobContext                  context;
  for (const std::string & name : cases)
  {
    Options own = OptionsOf(options, name);
    for (const std::string * path : InputPaths(own))
    {
      std::error_code error;
      context.protectedFiles.insert(context.protectedFiles.end(), fs::exists(*path, error) ? 1 : 0, *path);
    }
  }
  const bool  gathers = !options.measures.empty() && options.measures.find("{}") == std::string::npos;
  OutputFiles table;
  const Path  staged = gathers ? table.Stage(options.measures, context.protectedFiles) : Path();

  std::vector<Measures> gathered;
  size_t                number = 0;
  for (const std::string & name : cases)
  {
    console.Notice("case " + std::to_string(++number) + " of " + std::to_string(cases.size()) + ": " + name);
    try
    {
      Measures measures;
      context.measures = gathers ? &measures : nullptr;
      RunJob(OptionsOf(options, name), console, context);
      measures.caseName = name;
      gathered.push_back(std::move(measures));
    }
    catch (const std::exception & exception)
    {
      console.Failure("the case " + name + " failed: " + CauseOf(exception));
    }
  }
  if (gathers && !gathered.empty())
  {
    NamingFile(options.measures, "cannot be written", [&] { WriteMeasures(staged, gathered, true); });
    table.Commit();
  }
  return gathered.size() == cases.size();
}

} // namespace itk::icseg::command
