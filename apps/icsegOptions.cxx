#include "icsegOptions.h"

#include "icsegSegmentation.h"

#include <CLI/CLI.hpp>

#include <charconv>
#include <iostream>

namespace itk::icseg::command
{
namespace
{
// In the order of the enums.
const std::vector<std::string> CriterionNames{ "mdl", "bic", "aic" };
const std::vector<std::string> ImageModelNames{ "scan", "ideal" };
const std::vector<std::string> NoiseModelNames{ "gaussian", "speckle", "poisson", "rician" };

template <typename TEnum>
void
AddChoice(CLI::App &                       app,
          const std::string &              flag,
          TEnum &                          value,
          const std::vector<std::string> & names,
          const std::string &              help)
{
  const auto choose = [&value, &names](const std::string & name) {
    value = static_cast<TEnum>(std::find(names.begin(), names.end(), name) - names.begin());
  };
  app.add_option_function<std::string>(flag, choose, help + " (default " + NameOf(value) + ')')
    ->transform(CLI::IsMember(names, CLI::ignore_case))
    ->option_text(CLI::detail::join(names, "|"));
}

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

void
Describe(CLI::App & app, Options & options)
{
  Parameters & parameters = options.parameters;
  app.set_version_flag("--version", "icseg " ICSEG_VERSION);
  AddFile(app, "INPUT", options.input, "An image file, or a folder of DICOM slices")->required();
  AddFile(app, "OUTPUT", options.output, "The labels: .nii, .nii.gz, .nrrd, .nhdr, .mha, .mhd, .vtk, .tif or .png")
    ->required();

  app.option_defaults()->group("Input");
  AddFile(app, "--mask", options.mask, "Leave out the pixels where this image is 0");
  app.add_option("--series", options.series, "Which DICOM series: its number in the list, or its UID")
    ->option_text("N|UID");

  app.option_defaults()->group("Model");
  AddChoice(app, "--criterion", parameters.criterion, CriterionNames, "What to minimise");
  AddChoice(app, "--model", parameters.imageModel, ImageModelNames, "Allow for blur and correlated noise, or not");
  AddChoice(app, "--noise", parameters.noiseModel, NoiseModelNames, "The law of the noise");
  AddNumber(app, "--sigma", "S", parameters.noiseStandardDeviation, "The noise's standard deviation, if it is known");
  AddNumber(
    app, "--penalty-weight", "W", parameters.penaltyWeight, "More than 1 gives fewer regions, and less gives more");

  app.option_defaults()->group("Search");
  auto * initial = AddFile(app, "--initial", options.initial, "Start from the connected pieces of these labels");
  auto * blocks =
    AddNumber(app, "--initial-blocks", "K", parameters.numberOfInitialBlocks, "Start from K blocks along each axis")
      ->excludes(initial);
  auto * noRefine = app.add_flag_callback(
    "--no-refine", [&] { parameters.refineBoundaries = false; }, "Only merge, and move no boundary");
  auto * regions = AddNumber(app, "--regions", "M", parameters.targetNumberOfRegions, "Make exactly M regions");
  auto * maxRegions = AddNumber(app, "--max-regions", "M", parameters.maximumNumberOfRegions, "Make at most M regions");
  const auto chooseClasses = [&](const std::string & text) {
    options.classify = true;
    parameters.numberOfClasses = text == "auto" ? 0 : PositiveNumber<unsigned int>("--classes", text);
  };
  auto * classes =
    app.add_option_function<std::string>("--classes", chooseClasses, "Write tissue classes and not regions")
      ->option_text("K|auto");

  app.option_defaults()->group("Further output");
  AddFile(app, "--report", options.report, "JSON: the criterion's value and what was estimated");
  AddFile(app, "--fitted", options.fitted, "An image of the region means");
  auto * path = AddFile(app, "--path", options.path, "CSV: the criterion along the merge path");
  AddFile(app, "--table", options.table, "CSV: each region's size, volume, mean, deviation and centroid");
  AddFile(app, "--preview", options.preview, "PNG: the boundaries over the image");
  auto * surface = AddFile(app, "--surface", options.surface, "A closed surface of each region: .vtp, .stl or .ply");
  const auto chooseLabels = [&](const std::string & list) {
    for (const std::string & label : CLI::detail::split(list, ','))
    {
      options.surfaceLabels.push_back(PositiveNumber<uint32_t>("--surface-labels", CLI::detail::trim_copy(label)));
    }
  };
  app.add_option_function<std::string>("--surface-labels", chooseLabels, "The labels that get a surface (default all)")
    ->option_text("L,L,...")
    ->needs(surface);
  classes->excludes(initial, blocks, noRefine, regions, maxRegions, path);

  app.option_defaults()->group("Resources");
  AddNumber(app, "--threads", "N", options.threads, "The number of threads (default ITK's)");
  AddNumber(app,
            "--stream-divisions",
            "N",
            parameters.numberOfStreamDivisions,
            "Read and write in N pieces (default from the size)");
  app.add_flag("--quiet", options.quiet, "Print nothing but errors");
}
} // namespace

std::variant<Options, ExitStatus>
ParseOptions(int argc, const char * const * argv)
{
  Options  options;
  CLI::App app("Splits a 2D image or 3D scan into regions, and finds their number by itself.", "icseg");
  Describe(app, options);
  try
  {
    app.parse(argc, argv);
    Verify(options.parameters);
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

std::string
NameOf(CriterionEnum value)
{
  return CriterionNames.at(static_cast<size_t>(value));
}

std::string
NameOf(ImageModelEnum value)
{
  return ImageModelNames.at(static_cast<size_t>(value));
}

std::string
NameOf(NoiseModelEnum value)
{
  return NoiseModelNames.at(static_cast<size_t>(value));
}
} // namespace itk::icseg::command
