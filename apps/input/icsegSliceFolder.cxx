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
#include "common/icsegText.h"
#include "input/icsegReaders.h"

#include <map>
#include <set>

namespace itk::icseg::command
{
namespace
{
struct NumberedFile
{
  Path                     path;
  std::vector<std::string> texts; ///< Those around the numbers.
  std::vector<int64_t>     numbers;
};

using Stack = std::multimap<int64_t, Path>;

NumberedFile
Split(const Path & path)
{
  constexpr size_t  MostDigits = 18;
  NumberedFile      file{ path, { "" }, {} };
  const std::string name = path.stem().string();
  for (size_t begin = 0, end = 0; begin < name.size(); begin = std::max(end, begin + 1))
  {
    end = std::min(name.find_first_not_of("0123456789", begin), name.size());
    if (end == begin || end - begin > MostDigits)
    {
      file.texts.back() += name.substr(begin, std::max<size_t>(end - begin, 1));
    }
    else
    {
      file.numbers.push_back(std::stoll(name.substr(begin, end - begin)));
      file.texts.emplace_back();
    }
  }
  file.texts.back() += FormatOf(path) == Format::Png ? ".png" : ".tif";
  return file;
}

/** Of the numbers in names that are otherwise alike, the one with the most values counts the slices. */
std::map<std::string, Stack>
FindStacks(const Path & folder)
{
  std::map<std::vector<std::string>, std::vector<NumberedFile>> families;
  for (const auto & entry : std::filesystem::directory_iterator(folder))
  {
    const Path & path = entry.path();
    if ((FormatOf(path) == Format::Tiff || FormatOf(path) == Format::Png) && path.filename().string().front() != '.' &&
        !entry.is_directory())
    {
      const NumberedFile file = Split(path);
      families[file.texts].push_back(file);
    }
  }

  std::map<std::string, Stack> stacks;
  for (const auto & [texts, files] : families)
  {
    std::vector<std::set<int64_t>> values(texts.size() - 1);
    for (const NumberedFile & file : files)
    {
      for (size_t place = 0; place < values.size(); ++place)
      {
        values[place].insert(file.numbers[place]);
      }
    }
    const auto most = std::max_element(
      values.rbegin(), values.rend(), [](const auto & a, const auto & b) { return a.size() < b.size(); });
    const auto counter = static_cast<size_t>(values.rend() - most) - 1;
    for (size_t index = 0; !values.empty() && files.size() > 1 && index < files.size(); ++index)
    {
      std::string pattern = texts.front();
      for (size_t place = 0; place < values.size(); ++place)
      {
        pattern += (place == counter ? "*" : std::to_string(files[index].numbers[place])) + texts[place + 1];
      }
      stacks[pattern].emplace(files[index].numbers[counter], files[index].path);
    }
  }
  return stacks;
}

/** Every second or tenth slice is a stack too, so the numbers need only rise evenly. */
std::vector<Path>
InOrder(const Stack & stack)
{
  int64_t step = INT64_MAX;
  for (auto earlier = stack.begin(), later = std::next(earlier); later != stack.end(); earlier = later++)
  {
    step = std::min(step, later->first - earlier->first);
  }
  std::vector<Path> paths{ stack.begin()->second };
  for (auto earlier = stack.begin(), later = std::next(earlier); later != stack.end(); earlier = later++)
  {
    const std::string names = earlier->second.filename().string() + " and " + later->second.filename().string();
    if (later->first == earlier->first)
    {
      throw Error("the slices " + names + " have the same number.");
    }
    if (step > 0 && later->first - earlier->first != step)
    {
      throw Error("there is a gap: a slice is missing between " + names + '.');
    }
    paths.push_back(later->second);
  }
  return paths;
}

class SliceFolder : public ImageFile
{
public:
  SliceFolder(std::vector<Path> slices, Content content)
    : m_Slices(std::move(slices))
    , m_Content(content)
    , m_First(OpenImageFile(m_Slices.front(), content))
  {
    for (const Path & slice : m_Slices)
    {
      Open(slice);
    }
    geometry = m_First->geometry;
    geometry.dimension = 3;
    geometry.grid.size[2] = static_cast<int64_t>(m_Slices.size());
    geometry.grid.spacing[2] = geometry.grid.spacing[0];
    type = m_First->type;
    samples = m_First->samples;
    volumes = m_First->volumes;
    timePoints = m_First->timePoints;
    isLossy = m_First->isLossy;
    volumesAre = m_First->volumesAre;
    isColour = m_First->isColour;
    hasAlpha = m_First->hasAlpha;
    isPicture = canStream = true;
  }

  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override
  {
    for (int64_t slice = begin; slice < end; ++slice, pixels += BytesPerSlice())
    {
      NamingFile(m_Slices[slice], "cannot be read", [&] {
        Open(m_Slices[slice])->Read(volume, 0, m_First->geometry.grid.NumberOfSlices(), pixels);
      });
    }
  }

private:
  std::unique_ptr<ImageFile>
  Open(const Path & path) const
  {
    std::unique_ptr<ImageFile> slice = OpenImageFile(path, m_Content);
    const auto                 sizeOf = [](const ImageFile & file) {
      return std::to_string(file.geometry.grid.size[0]) + " x " + std::to_string(file.geometry.grid.size[1]);
    };
    const std::string first = m_Slices.front().filename().string();
    if (slice->geometry.grid.size[2] > 1)
    {
      throw FileError(path, "is a stack by itself, and not a slice. Name one file as the input.");
    }
    if (sizeOf(*slice) != sizeOf(*m_First))
    {
      throw FileError(path, "has the size " + sizeOf(*slice) + ", where " + first + " has " + sizeOf(*m_First) + '.');
    }
    if (slice->type != m_First->type || slice->samples != m_First->samples || slice->volumes != m_First->volumes)
    {
      throw FileError(path, "differs from " + first + " in the type of its pixels.");
    }
    return slice;
  }

  std::vector<Path>          m_Slices;
  Content                    m_Content;
  std::unique_ptr<ImageFile> m_First;
};
} // namespace

std::unique_ptr<ImageFile>
OpenSliceFolder(const Path & folder, Content content, const std::string & series)
{
  std::vector<std::string> descriptions;
  std::vector<Stack>       stacks;
  std::vector<Path>        files;
  for (auto & [pattern, stack] : FindStacks(folder))
  {
    for (const auto & entry : stack)
    {
      files.push_back(entry.second);
    }
    if (stack.size() > 1)
    {
      descriptions.push_back(pattern + ", " + std::to_string(stack.size()) + " slices");
      stacks.push_back(std::move(stack));
    }
  }
  if (stacks.empty())
  {
    return nullptr;
  }
  auto file = std::make_unique<SliceFolder>(InOrder(stacks[ChooseSeries(descriptions, series)]), content);
  file->files = std::move(files);
  return file;
}
} // namespace itk::icseg::command
