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

namespace itk::icseg::command
{
JobInputs::JobInputs(const Options & options)
{
  const ImageFile & file =
    images.emplace_back(options.input, Content::Intensities, options.channels, options.series).GetFile();
  geometry = file.geometry;
  niftiForms = file.niftiForms;
  std::vector<Geometry> readings{ geometry };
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
    std::copy(options.spacing.begin(), options.spacing.end(), geometry.grid.spacing.begin());
    readings.push_back(geometry);
    niftiForms.reset();
  }

  const auto open = [&](const std::vector<std::string> & paths, std::list<InputImage> & opened, const char * name) {
    for (const std::string & path : paths)
    {
      const ChannelChoice channels{ options.channels.isGiven && options.channels.numbers.empty(), {} };
      const ImageFile &   further = opened.emplace_back(path, Content::Intensities, channels).GetFile();
      if (!MatchesAsPicture(file, further))
      {
        VerifySameGrid(file.geometry, further.geometry, path + name);
      }
    }
  };
  open(options.furtherChannels, images, ": the channel");
  open(options.measuredImages, measuredImages, ": the image to measure");
  if (NumberOfChannels() > MaximumNumberOfChannels)
  {
    throw FileError(options.input,
                    "there are " + std::to_string(NumberOfChannels()) + " channels, and the limit is " +
                      std::to_string(MaximumNumberOfChannels) + '.');
  }
  if (!options.mask.empty())
  {
    mask.emplace(options.mask, "the mask", file, readings);
  }
  if (!options.initial.empty())
  {
    labels.emplace(options.initial, "the initial label image", file, readings);
  }
  if (!options.seeds.empty())
  {
    labels.emplace(options.seeds, "the seed image", file, readings);
  }
  if (!options.labels.empty())
  {
    labels.emplace(options.labels, "the label image", file, readings);
  }
  names = options.names;
  if (labels && options.initial.empty())
  {
    names.insert(labels->GetImage().GetFile().names.begin(), labels->GetImage().GetFile().names.end());
  }

  // Markups were placed on the file as a viewer shows it, whatever --spacing says.
  AddMarkups(options.markups, file.geometry, prompts);
  for (const auto & [kind, texts] : { std::pair(PromptKind::Box, &options.boxes),
                                      std::pair(PromptKind::Inside, &options.insidePoints),
                                      std::pair(PromptKind::Outside, &options.outsidePoints) })
  {
    for (const std::string & text : *texts)
    {
      m_MarkupFiles.insert(m_MarkupFiles.end(), AddPrompt(kind, text, file.geometry, prompts) ? 1 : 0, text);
    }
  }
}

Inputs
JobInputs::ForEngine()
{
  Inputs inputs{ geometry.grid, &images.front(), mask ? &*mask : nullptr, labels ? &*labels : nullptr };
  std::for_each(
    std::next(images.begin()), images.end(), [&](InputImage & image) { inputs.furtherImages.push_back(&image); });
  return inputs;
}

Inputs
JobInputs::ForMeasuring()
{
  Inputs inputs = ForEngine();
  std::for_each(
    measuredImages.begin(), measuredImages.end(), [&](InputImage & image) { inputs.furtherImages.push_back(&image); });
  return inputs;
}

int
JobInputs::NumberOfChannels() const
{
  int count = 0;
  for (const InputImage & image : images)
  {
    count += image.NumberOfChannels();
  }
  return count;
}

std::vector<const InputImage *>
JobInputs::All() const
{
  std::vector<const InputImage *> all;
  for (const auto * list : { &images, &measuredImages })
  {
    std::transform(
      list->begin(), list->end(), std::back_inserter(all), [](const InputImage & image) { return &image; });
  }
  for (const auto * overlay : { &mask, &labels })
  {
    if (*overlay)
    {
      all.push_back(&(*overlay)->GetImage());
    }
  }
  return all;
}

std::vector<Path>
JobInputs::Files() const
{
  std::vector<Path> files = m_MarkupFiles;
  for (const InputImage * image : All())
  {
    files.insert(files.end(), image->GetFile().files.begin(), image->GetFile().files.end());
  }
  return files;
}

std::vector<Path>
JobInputs::Unstreamable() const
{
  std::vector<Path> paths;
  for (const InputImage * image : All())
  {
    const auto isHeldWhole = [image](const std::optional<Overlay> & overlay) {
      return overlay && &overlay->GetImage() == image && !overlay->CanStream();
    };
    if (!image->GetFile().canStream || isHeldWhole(mask) || isHeldWhole(labels))
    {
      paths.push_back(image->GetPath());
    }
  }
  return paths;
}

std::vector<std::string>
JobInputs::Notices() const
{
  std::vector<std::string> notices;
  for (const InputImage * image : All())
  {
    const std::vector<std::string> own = image->Notices();
    notices.insert(notices.end(), own.begin(), own.end());
  }
  return notices;
}
} // namespace itk::icseg::command
