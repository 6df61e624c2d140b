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
#include "icsegOptions.h"

#include "common/icsegText.h"
#include "common/icsegUnits.h"
#include "icsegPathPattern.h"

#include <CLI/CLI.hpp>

#include <charconv>
#include <iostream>
#include <sstream>

namespace itk::icseg::command
{
namespace
{
/** CLI11 would read a leading 0 as octal, and wrap a negative number around. */
template <typename T>
T
PositiveNumber(const std::string & flag, const std::string & text)
{
  T            value{};
  const char * end = text.data() + text.size();
  const auto   result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !(value > 0 && value <= std::numeric_limits<T>::max()))
  {
    throw CLI::ValidationError(
      flag, "'" + text + "' is not a positive " + (std::is_integral_v<T> ? "whole number in range" : "finite number"));
  }
  return value;
}

template <typename T>
CLI::Option *
AddNumber(CLI::App &          app,
          const std::string & flag,
          const std::string & placeholder,
          T &                 value,
          const std::string & help)
{
  const auto parse = [flag, &value](const std::string & text) { value = PositiveNumber<T>(flag, text); };
  return app.add_option_function<std::string>(flag, parse, help)->option_text(placeholder);
}

CLI::Option *
AddFile(CLI::App & app, const std::string & flag, std::string & path, const std::string & help)
{
  return app.add_option(flag, path, help)->option_text("FILE")->check([](const std::string & name) {
    return name.empty() ? "the name is empty" : "";
  });
}

CLI::Option *
AddRepeated(CLI::App &                 app,
            const std::string &        flag,
            const std::string &        placeholder,
            std::vector<std::string> & values,
            const std::string &        help)
{
  return app.add_option(flag, values, help + ". May be repeated")->option_text(placeholder)->allow_extra_args(false);
}

/** Adds a flag whose value is a list with commas, and calls `take` with each entry. */
CLI::Option *
AddList(CLI::App &                                       app,
        const std::string &                              flag,
        const std::string &                              placeholder,
        const std::string &                              help,
        const std::function<void(const std::string &)> & take)
{
  const auto split = [take](const std::string & list) {
    std::istringstream entries(list + ',');
    for (std::string entry; std::getline(entries, entry, ',');)
    {
      take(Trimmed(entry));
    }
  };
  return app.add_option_function<std::string>(flag, split, help)->option_text(placeholder);
}

template <typename T>
void
AddParameter(CLI::App & app, T & value, const ParameterDescription & description)
{
  const std::string flag = std::string("--") + description.flag;
  if constexpr (std::is_enum_v<T>)
  {
    const std::vector<std::string> names = ChoicesOf(value);
    const auto                     choose = [&value, names](const std::string & name) {
      value = static_cast<T>(std::find(names.begin(), names.end(), name) - names.begin());
    };
    app.add_option_function<std::string>(flag, choose, description.help + (" (default " + NameOf(value) + ')'))
      ->transform(CLI::IsMember(names, CLI::ignore_case))
      ->option_text(Joined(names, "|"));
  }
  else if constexpr (std::is_same_v<T, bool>)
  {
    app.add_flag_callback(
      flag, [&value, other = !value] { value = other; }, description.help);
  }
  else if (flag == "--classes")
  {
    const auto choose = [flag, &value](const std::string & text) {
      value = text == "auto" ? 0 : PositiveNumber<T>(flag, text);
    };
    app.add_option_function<std::string>(flag, choose, "Write so many tissue classes, or find their number")
      ->option_text("K|auto");
  }
  else if (flag == "--ignore-value")
  {
    const auto parse = [flag, &value](const std::string & text) {
      const std::optional<double> number = NumberIn(text);
      value = number ? static_cast<T>(*number) : throw CLI::ValidationError(flag, "'" + text + "' is not a number");
    };
    app.add_option_function<std::string>(flag, parse, description.help)->option_text(description.placeholder);
  }
  else
  {
    AddNumber(app, flag, description.placeholder, value, description.help);
  }
}

void
DescribeInput(CLI::App & app, Options & options)
{
  AddFile(app, "--mask", options.mask, "Leave out the pixels where this image is 0");
  app.add_option("--series", options.series, "Which series of a folder or file: its number in the list, or its UID")
    ->option_text("N|UID");
  AddList(app,
          "--channels",
          "all|1,3",
          "Use these colours, components or volumes as channels",
          [&](const std::string & entry) {
            if (std::exchange(options.channels.isGiven, true) && (entry == "all" || options.channels.numbers.empty()))
            {
              throw CLI::ValidationError("--channels", "give either all or a list of numbers");
            }
            if (entry != "all")
            {
              options.channels.numbers.push_back(PositiveNumber<int>("--channels", entry) - 1);
            }
          });
  AddRepeated(app, "--add-channel", "FILE", options.furtherChannels, "One more channel");
  AddList(
    app, "--time", "all|0,4", "Take these time points one by one, counted from 0", [&](const std::string & entry) {
      if (options.times && (entry == "all" || options.times->empty()))
      {
        throw CLI::ValidationError("--time", "give either all or a list of numbers");
      }
      options.times = options.times.value_or(std::vector<int>());
      if (entry != "all")
      {
        options.times->push_back(static_cast<int>(WholeNumberIn(entry, "--time", 0, MostComponents)));
      }
    });
  app.add_flag("--resample", options.resample, "Lay further images that have other grids on INPUT, by their position");
  app.add_flag("--suv", options.suv, "Read each PET series as SUV by body weight");
  app.add_flag("--each", options.each, "Run for each match of {}, {name} and * in INPUT, which fill the other paths");
  const auto chooseUnit = [&](const std::string & unit) { options.unit = MillimetresIn(unit).value_or(1.0); };
  app.add_option_function<std::string>("--unit", chooseUnit, "That of all lengths in flags and measures (default mm)")
    ->check(CLI::IsMember({ "mm", "um", "nm", "m" }))
    ->option_text("mm|um|nm|m");
  AddList(app, "--spacing", "X,Y[,Z]", "Replaces the input's spacing", [&](const std::string & entry) {
    options.spacing.push_back(PositiveNumber<double>("--spacing", entry));
  });
}

void
DescribeOutput(CLI::App & app, Options & options)
{
  AddFile(app, "--report", options.report, "JSON: the criterion's value and what was estimated");
  AddFile(app, "--fitted", options.fitted, "An image of each label's mean");
  AddFile(app, "--save-input", options.savedInput, "The image as it was read. Alone, this only converts");
  AddFile(app, "--fractions", options.fractions, "An image of each class's share of each pixel")->needs("--classes");
  AddFile(app, "--bias-field", options.biasField, "An image of the gain that was divided out")->needs("--bias-correct");
  AddFile(app, "--path", options.path, "CSV: the criterion along the merge path");
  AddFile(app, "--table", options.table, "CSV: each label's size, volume, mean, deviation and centroid");
  AddFile(app, "--measures", options.measures, "CSV: each label's name, millilitres, quartiles, diameters and surface");
  AddRepeated(app, "--measure-in", "FILE", options.measuredImages, "One more image to measure, but not to segment")
    ->needs("--measures");
  const auto name = [&options](const std::vector<std::string> & entries) {
    for (const std::string & entry : entries)
    {
      const size_t split = entry.find('=');
      if (split == std::string::npos || !IsUtf8(entry))
      {
        throw CLI::ValidationError("--label-name",
                                   split == std::string::npos ? "give a label and its name, as in 1=liver"
                                                              : "the name is not in UTF-8");
      }
      options.names[PositiveNumber<uint32_t>("--label-name", entry.substr(0, split))] = entry.substr(split + 1);
    }
  };
  // CLI11 would split a value in brackets, but these begin with a number.
  app.add_option_function<std::vector<std::string>>("--label-name", name, "A label's name. May be repeated")
    ->option_text("N=TEXT")
    ->allow_extra_args(false);
  AddFile(app, "--preview", options.preview, "PNG: the labels in colour over the image");
  AddFile(app, "--surface", options.surface, "A closed surface of each label: .vtp, .stl or .ply");
  AddList(app,
          "--surface-labels",
          "L,L,...",
          "The labels that get a surface (default all)",
          [&](const std::string & entry) {
            options.surfaceLabels.push_back(PositiveNumber<uint32_t>("--surface-labels", entry));
          })
    ->needs("--surface");
}

/** The flags that choose a task. */
std::vector<CLI::Option *>
ChoosersOf(CLI::App & app, const TaskTraits & traits)
{
  std::vector<CLI::Option *> choosers;
  if (*traits.flag != 0)
  {
    choosers.push_back(app.get_option(std::string("--") + traits.flag));
  }
  if (traits.guidance == Guidance::Prompts)
  {
    choosers.push_back(app.get_option("--inside"));
  }
  return choosers;
}

/** A flag that a task does not heed is a mistake. */
void
ForbidIdleFlags(CLI::App & app)
{
  std::vector<CLI::Option *> others;
  for (const TaskTraits & traits : AllTasks())
  {
    const std::vector<CLI::Option *> choosers = ChoosersOf(app, traits);
    for (CLI::Option * chooser : choosers)
    {
      chooser->group("Labels, if not regions")->excludes("--initial", "--path");
      ForEachParameter([&](auto, const ParameterDescription & description) {
        CLI::Option * option = app.get_option(std::string("--") + description.flag);
        if (!traits.Heeds(description))
        {
          chooser->excludes(option);
        }
        else if (option != chooser && !TraitsOf(Options().task).Heeds(description))
        {
          option->needs(choosers.front());
        }
      });
      std::for_each(others.begin(), others.end(), [&](CLI::Option * other) { chooser->excludes(other); });
    }
    others.insert(others.end(), choosers.begin(), choosers.end());
  }
  app.get_option("--initial-blocks")->excludes("--initial");
}

void
Describe(CLI::App & app, Options & options)
{
  app.set_version_flag("--version", "icseg " ICSEG_VERSION);
  AddFile(app, "INPUT", options.input, "An image file, or a folder of DICOM, TIFF or PNG slices")->required();
  AddFile(app,
          "OUTPUT",
          options.output,
          "The labels: .nii, .nii.gz, .nrrd, .seg.nrrd, .nhdr, .mha, .mhd, .vtk, .tif, .png or .dcm");
  app.add_flag("--objects", "Write objects: boundaries only where the image has an edge");
  app.add_flag("--particles", "Write roundish things, such as nuclei, on a background of 0");
  AddRepeated(app,
              "--box",
              "X,Y[,Z],X,Y[,Z]",
              options.boxes,
              "Write the thing between these corners, or in a .mrk.json file's boxes");
  AddRepeated(
    app, "--inside", "X,Y[,Z]", options.insidePoints, "Write the thing at this pixel, or at a .mrk.json file's points");
  AddRepeated(app, "--outside", "X,Y[,Z]", options.outsidePoints, "This one is no part of the thing")
    ->group("Labels, if not regions");
  const std::map<std::string, CoordinateSystem> systems{ { "index", CoordinateSystem::Index },
                                                         { "lps", CoordinateSystem::Lps },
                                                         { "ras", CoordinateSystem::Ras } };
  app
    .add_option_function<std::string>(
      "--coordinates",
      [&options, systems](const std::string & name) { options.coordinates = systems.at(name); },
      "Whether boxes and points are indices, the default, or millimetres")
    ->transform(CLI::IsMember(systems, CLI::ignore_case))
    ->option_text("index|lps|ras")
    ->group("Labels, if not regions");
  AddFile(app, "--labels", options.labels, "Do not segment: measure, draw or convert these labels. 0 is none");
  AddFile(app, "--seeds", options.seeds, "Give each pixel the value of one of these seeds. 0 is unmarked");

  app.option_defaults()->group("Input");
  DescribeInput(app, options);

  app.option_defaults()->group("Model and search");
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    AddParameter(app, options.parameters.*member, description);
  });
  AddFile(app, "--initial", options.initial, "Start from the connected pieces of these labels");

  app.option_defaults()->group("Further output");
  DescribeOutput(app, options);

  app.option_defaults()->group("Resources");
  app.get_option("--stream-divisions")->group("Resources");
  AddNumber(app, "--threads", "N", options.threads, "The number of threads (default ITK's)");
  app.add_flag("--quiet", options.quiet, "Print nothing but errors");
  ForbidIdleFlags(app);
}

void
VerifyOutputs(Options & options)
{
  const std::vector<std::string *> paths = options.OutputPaths();
  if (std::all_of(paths.begin(), paths.end(), [](const std::string * path) { return path->empty(); }))
  {
    throw Error("OUTPUT is required, unless another output is asked for");
  }
}

void
VerifyPatterns(Options & options)
{
  const PathPattern input(options.input);
  if (!input.HasWildcards())
  {
    throw Error("with --each, " + options.input + " needs {} where the name of the case goes");
  }
  const std::vector<std::string> known = input.Names();
  for (const std::vector<std::string *> & paths : { options.InputPaths(), options.OutputPaths() })
  {
    for (const std::string * path : paths)
    {
      for (const std::string & name : PathPattern(*path).Names())
      {
        if (std::count(known.begin(), known.end(), name) == 0)
        {
          throw Error(*path + " has {" + name + "}, which INPUT has not");
        }
      }
    }
  }
  for (const std::string * path : options.OutputPaths())
  {
    if (path->find('*') != std::string::npos ||
        (!path->empty() && path != &options.measures && PathPattern(*path).Names().empty()))
    {
      throw Error("with --each, " + *path + " needs {} where the name of the case goes, and no *");
    }
  }
}
} // namespace

std::variant<Options, ExitStatus>
ParseOptions(int argc, const char * const * argv)
{
  Options  options;
  CLI::App app("Splits a 2D image or 3D scan into regions, objects or classes, and finds their number by itself.",
               "icseg");
  Describe(app, options);
  try
  {
    app.parse(argc, argv);
    for (const TaskTraits & traits : AllTasks())
    {
      for (const CLI::Option * chooser : ChoosersOf(app, traits))
      {
        options.task = chooser->count() > 0 ? traits.task : options.task;
      }
    }
    if (TraitsOf(options.task).guidance != Guidance::Prompts && app.count("--outside") + app.count("--coordinates") > 0)
    {
      throw Error("--outside and --coordinates need --box or --inside");
    }
    Verify(options.parameters);
    VerifyOutputs(options);
    if (options.each)
    {
      VerifyPatterns(options);
    }
    return options;
  }
  catch (const CLI::Success & request)
  {
    app.exit(request);
    return Success;
  }
  catch (const std::runtime_error & error)
  {
    std::cerr << "icseg: " << error.what() << " (see icseg --help)\n";
    return WrongCommandLine;
  }
}

} // namespace itk::icseg::command
