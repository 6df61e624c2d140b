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
#include "icsegJobInputs.h"

#include "common/icsegUnits.h"

#include <numeric>

namespace itk::icseg::command
{
JobInputs::JobInputs(const Options & options)
  : image(options.input,
          { Content::Intensities, options.channels, options.series, options.times.has_value(), options.suv })
{
  OpenOverlays(options, SettleGeometry(options));
  if (NumberOfChannels() > MaximumNumberOfChannels)
  {
    throw FileError(options.input,
                    "there are " + std::to_string(NumberOfChannels()) + " channels, and the limit is " +
                      std::to_string(MaximumNumberOfChannels) + '.');
  }
  ChooseTimes(options);
  CompareFiles(options);
  ReadPrompts(options);

  names = options.names;
  if (labels != nullptr && options.initial.empty())
  {
    const ImageFile & file = labels->GetImage().GetFile();
    names.insert(file.names.begin(), file.names.end());
    styles = file.styles;
  }
}

std::vector<Path>
JobInputs::FilesOf(const Options & options)
{
  try
  {
    return JobInputs(options).Files();
  }
  catch (const Error &)
  {
    return {};
  }
}

std::vector<Geometry>
JobInputs::SettleGeometry(const Options & options)
{
  const ImageFile & file = image.GetFile();
  geometry = file.geometry;
  viewerGeometry = file.viewerGeometry.value_or(geometry);
  niftiForms = file.niftiForms;
  std::vector<Geometry> readings{ geometry, viewerGeometry };
  if (file.otherGeometry)
  {
    readings.push_back(*file.otherGeometry);
  }
  if (!options.spacing.empty())
  {
    if (options.spacing.size() != static_cast<size_t>(geometry.dimension))
    {
      throw FileError(options.input,
                      "--spacing has " + std::to_string(options.spacing.size()) + " numbers, but the image has " +
                        std::to_string(geometry.dimension) + " dimensions.");
    }
    std::transform(options.spacing.begin(), options.spacing.end(), geometry.grid.spacing.begin(), [&](double length) {
      return length * options.unit;
    });
    geometry.millimetresPerUnit = 1.0;
    readings.push_back(viewerGeometry = geometry);
    niftiForms.reset();
  }
  geometryInUnit = geometry;
  if (geometry.millimetresPerUnit > 0)
  {
    geometryInUnit = Rescaled(geometry, 1 / options.unit);
    geometryInUnit.millimetresPerUnit = options.unit;
  }
  else if (options.unit != 1)
  {
    throw FileError(options.input, "it gives no pixel size, so --unit needs --spacing.");
  }
  return readings;
}

void
JobInputs::OpenOverlays(const Options & options, const std::vector<Geometry> & readings)
{
  ReadSettings settings{ Content::Intensities, {}, {}, options.times.has_value(), options.suv, false, &image.GetFile(),
                         options.resample };
  const auto   open = [&](const std::string & path, const std::string & name, bool interpolates = false) {
    return path.empty() ? nullptr : &overlays.emplace_back(path, name, settings, readings, interpolates);
  };
  settings.channels.isGiven = options.channels.isGiven && options.channels.numbers.empty();
  for (const std::string & path : options.furtherChannels)
  {
    furtherChannels.push_back(open(path, "the channel", true));
  }
  settings.channels.isGiven = true;
  if (options.task == Task::Particles && image.GetFile().isColour && !options.channels.isGiven)
  {
    settings.series = options.series;
    colours = open(options.input, "the image");
    settings.series.clear();
  }
  for (const std::string & path : options.measuredImages)
  {
    measuredImages.push_back(open(path, "the image to measure"));
  }

  settings.content = Content::Labels;
  settings.channels.isGiven = settings.asSuv = false;
  mask = open(options.mask, "the mask");

  // The options let at most one of the three through.
  settings.needsWholeNumbers = options.initial.empty();
  labels = open(options.initial + options.seeds + options.labels, "the " + TraitsOf(options.task).NameOfLabelImage());
}

void
JobInputs::ChooseTimes(const Options & options)
{
  const InputImage * longest = &image;
  for (const InputImage * each : All())
  {
    if (each->NumberOfTimePoints() > 1 && longest->NumberOfTimePoints() > 1 &&
        each->NumberOfTimePoints() != longest->NumberOfTimePoints())
    {
      throw FileError(each->GetPath(),
                      "it has " + std::to_string(each->NumberOfTimePoints()) + " time points, but " +
                        longest->GetPath().string() + " has " + std::to_string(longest->NumberOfTimePoints()) + '.');
    }
    longest = each->NumberOfTimePoints() > longest->NumberOfTimePoints() ? each : longest;
  }
  times = options.times.value_or(std::vector<int>());
  if (times.empty())
  {
    times.resize(longest->NumberOfTimePoints());
    std::iota(times.begin(), times.end(), 0);
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.back() >= longest->NumberOfTimePoints())
  {
    throw FileError(longest->GetPath(),
                    "--time names time point " + std::to_string(times.back()) + ", but they run from 0 to " +
                      std::to_string(longest->NumberOfTimePoints() - 1) + '.');
  }
}

void
JobInputs::CompareFiles(const Options & options)
{
  bool hasPet = false;
  for (const InputImage * each : All())
  {
    const std::string & frame = each->GetFile().frameOfReference;
    if (!frame.empty() && !image.GetFile().frameOfReference.empty() && frame != image.GetFile().frameOfReference)
    {
      m_Notices.push_back(each->GetPath().string() + " has another frame of reference than " + options.input +
                          ", so the two may not be aligned.");
    }
    hasPet = hasPet || !each->GetFile().petUnits.empty();
    if (each->GetFile().petUnits == "BQML" && !options.suv)
    {
      m_Notices.push_back(each->GetPath().string() + " is in Bq/ml. --suv would read it as SUV.");
    }
  }
  if (options.suv && !hasPet)
  {
    throw FileError(options.input, "--suv needs the fields of a PET series in DICOM, and no input is one.");
  }
}

void
JobInputs::ReadPrompts(const Options & options)
{
  // Markups were placed on the file as a viewer shows it, whatever --spacing says.
  const Geometry shown = image.GetFile().viewerGeometry.value_or(image.GetFile().geometry);
  AddMarkups(options.markups, shown, prompts);
  for (const auto & [kind, texts] : { std::pair(PromptKind::Box, &options.boxes),
                                      std::pair(PromptKind::Inside, &options.insidePoints),
                                      std::pair(PromptKind::Outside, &options.outsidePoints) })
  {
    for (const std::string & text : *texts)
    {
      m_MarkupFiles.insert(
        m_MarkupFiles.end(), AddPrompt(kind, text, options.coordinates, shown, prompts) ? 1 : 0, text);
    }
  }
}

void
JobInputs::SelectTime(size_t point)
{
  image.SelectTime(times[point], point + 1 == times.size());
  for (Overlay & overlay : overlays)
  {
    overlay.GetImage().SelectTime(times[point], point + 1 == times.size());
  }
}

Inputs
JobInputs::ForEngine()
{
  Inputs inputs{ geometryInUnit.grid, &image, mask, labels };
  inputs.furtherImages.assign(furtherChannels.begin(), furtherChannels.end());
  return inputs;
}

Inputs
JobInputs::ForSearch()
{
  Inputs inputs = ForEngine();
  inputs.furtherImages.insert(inputs.furtherImages.end(), colours == nullptr ? 0 : 1, colours);
  return inputs;
}

Inputs
JobInputs::ForMeasuring()
{
  Inputs inputs = ForEngine();
  inputs.furtherImages.insert(inputs.furtherImages.end(), measuredImages.begin(), measuredImages.end());
  return inputs;
}

int
JobInputs::NumberOfChannels() const
{
  return std::accumulate(furtherChannels.begin(),
                         furtherChannels.end(),
                         image.NumberOfChannels(),
                         [](int count, const Overlay * each) { return count + each->GetImage().NumberOfChannels(); });
}

std::vector<const InputImage *>
JobInputs::All() const
{
  std::vector<const InputImage *> all{ &image };
  std::transform(
    overlays.begin(), overlays.end(), std::back_inserter(all), [](const Overlay & each) { return &each.GetImage(); });
  return all;
}

std::vector<Path>
JobInputs::Files() const
{
  std::vector<Path> files = m_MarkupFiles;
  for (const InputImage * each : All())
  {
    files.insert(files.end(), each->GetFile().files.begin(), each->GetFile().files.end());
  }
  return files;
}

std::vector<Path>
JobInputs::Unstreamable() const
{
  std::vector<Path> paths(image.GetFile().canStream ? 0 : 1, image.GetPath());
  for (const Overlay & overlay : overlays)
  {
    paths.insert(paths.end(), overlay.CanStream() ? 0 : 1, overlay.GetImage().GetPath());
  }
  return paths;
}

std::vector<std::string>
JobInputs::Notices() const
{
  std::vector<std::string> notices = m_Notices;
  for (const InputImage * each : All())
  {
    // The colours are a second reading of the image, which has the same notices but for that of its luminance.
    const std::vector<std::string> own =
      each == &image && colours != nullptr ? std::vector<std::string>() : each->Notices();
    notices.insert(notices.end(), own.begin(), own.end());
  }
  return notices;
}
} // namespace itk::icseg::command
