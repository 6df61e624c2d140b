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
// A command-line module of 3D Slicer, which builds its panel from icseg-slicer.xml.

#include "common/icsegText.h"
#include "icsegJob.h"

#include <CLI/CLI.hpp>

#include <iostream>

#include <unistd.h>

namespace itk::icseg::command
{
namespace
{
constexpr const char * Description =
#include "icsegSlicerDescription.inc"
  ;

std::vector<Point>
TriplesIn(const std::string & text, const std::string & name, size_t count, size_t otherCount)
{
  const std::vector<double> numbers = NumbersIn(text, name, ", ");
  if (numbers.size() != 3 * count && numbers.size() != 3 * otherCount)
  {
    throw Error("the " + name + " has " + std::to_string(numbers.size()) + " numbers, where " +
                std::to_string(3 * count) + " are needed.");
  }
  std::vector<Point> triples;
  for (size_t first = 0; first < numbers.size(); first += 3)
  {
    triples.push_back({ numbers[first], numbers[first + 1], numbers[first + 2] });
  }
  return triples;
}

/** A centre and radii, and for a box that is turned, the rows of a matrix whose columns are its axes. */
Markups::Region
RegionIn(const std::string & text)
{
  const std::vector<Point> triples = TriplesIn(text, "box", 2, 5);
  Markups::Region          region{ triples[0], triples[1] };
  for (int axis = 0; triples.size() > 2 && axis < NumberOfAxes; ++axis)
  {
    region.axes[axis] = { triples[2][axis], triples[3][axis], triples[4][axis] };
  }
  return region;
}

/** Slicer passes all that is set in the panel, so what the chosen task does not need is dropped. */
Options
Parse(CLI::App & app, int argc, const char * const * argv)
{
  std::map<std::string, Task> tasks;
  for (const TaskTraits & traits : AllTasks())
  {
    if (traits.guidance != Guidance::Labels)
    {
      tasks.emplace(*traits.flag == 0 ? traits.labels : traits.flag, traits.task);
    }
  }
  Options                  options;
  std::string              find = "box";
  std::string              box;
  std::string              seeds;
  std::vector<std::string> inside;
  std::vector<std::string> outside;
  app.add_flag_callback(
    "--xml",
    [] {
      std::cout << Description;
      throw CLI::Success();
    },
    "Describe the module for 3D Slicer");
  app.add_option("--inputVolume", options.input);
  app.add_option("--outputVolume", options.output);
  app.add_option("--measures", options.measures);
  app.add_option("--find", find)->check(CLI::IsMember(tasks));
  app.add_option("--box", box);
  app.add_option("--inside", inside)->allow_extra_args(false);
  app.add_option("--outside", outside)->allow_extra_args(false);
  app.add_option("--seeds", seeds);
  app.add_option("--mask", options.mask);
  app.add_option("--classes", options.parameters.numberOfClasses);
  app.add_flag("--follow", options.parameters.followThroughSlices);
  app.add_flag("--bright", options.parameters.brightParticles);
  app.add_flag("--dark", options.parameters.darkParticles);
  app.add_option("--returnparameterfile");
  app.parse(argc, argv);

  options.task = tasks.at(find);
  const Guidance guidance = TraitsOf(options.task).guidance;
  options.seeds = guidance == Guidance::Seeds ? seeds : "";
  const std::array<std::pair<bool, const char *>, 4> mistakes{
    { { options.input.empty(), "choose a scan." },
      { options.output.empty() && options.measures.empty(), "choose where the labels or the measures go." },
      { guidance == Guidance::Prompts && box.empty() && inside.empty(),
        "place a box around the thing or a point in it, or choose something else to find." },
      { guidance == Guidance::Seeds && seeds.empty(), "choose a label map of seeds, or something else to find." } }
  };
  for (const auto & [isMade, advice] : mistakes)
  {
    if (isMade)
    {
      throw Error(advice);
    }
  }
  if (guidance == Guidance::Prompts)
  {
    const auto pointIn = [](const std::string & text) { return TriplesIn(text, "point", 1, 1).front(); };
    if (!box.empty())
    {
      options.markups.regions = { RegionIn(box) };
    }
    std::transform(inside.begin(), inside.end(), std::back_inserter(options.markups.inside), pointIn);
    std::transform(outside.begin(), outside.end(), std::back_inserter(options.markups.outside), pointIn);
  }
  return options;
}
} // namespace
} // namespace itk::icseg::command

int
main(int argc, char ** argv)
{
  using namespace itk::icseg::command;
  CLI::App app("A command-line module of 3D Slicer. Outside Slicer, use icseg.", "icseg-slicer");
  try
  {
    const Options options = Parse(app, argc, argv);
    JobContext    context;
    context.progress = [stream = dup(STDOUT_FILENO)](double fraction) {
      const std::string           line = "<filter-progress>" + std::to_string(fraction) + "</filter-progress>\n";
      [[maybe_unused]] const auto written = write(stream, line.data(), line.size());
    };
    // Slicer shows all of standard error as errors.
    Console console(true);
    PrepareProcess();
    RunJob(options, console, context);
    return Success;
  }
  catch (const CLI::ParseError & error)
  {
    return app.exit(error) == 0 ? Success : WrongCommandLine;
  }
  catch (const std::exception & exception)
  {
    std::cerr << "Information Criterion Segmentation: " << CauseOf(exception) << '\n';
    return UnusableInput;
  }
}
