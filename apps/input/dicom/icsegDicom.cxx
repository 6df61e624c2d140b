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
#include "common/icsegModule.h"
#include "input/dicom/icsegDicomSeries.h"
#include "input/icsegReaders.h"

#include <cmath>
#include <fstream>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
const DicomModule &
Decoder()
{
  static const auto & module = *static_cast<const DicomModule *>(LoadModule("icsegDicom"));
  return module;
}

/** None if the file is not DICOM, or is an object without pixels. */
std::vector<DicomFrame>
ReadDicomFrames(const Path & path)
{
  constexpr size_t               Preamble = 128;
  std::array<char, Preamble + 4> start{};
  std::ifstream                  in(path, std::ios::binary);
  if (!in)
  {
    throw Error("cannot be read: " + std::generic_category().message(errno));
  }
  in.read(start.data(), start.size());
  const bool hasMagic = std::string(&start[Preamble], 4) == "DICM";

  // Old files have no preamble, and start with group 2 or 8.
  if (!hasMagic && !((start[0] == 2 || start[0] == 8) && start[1] == 0))
  {
    return {};
  }
  return Decoder().readFrames(path, hasMagic);
}

class DicomVolume : public ImageFile
{
public:
  explicit DicomVolume(std::vector<DicomFrame> frames)
    : m_Frames(std::move(frames))
  {
    const std::shared_ptr<const DicomFile> first = m_Frames.front().file;
    bool                                   isAsStored = true;
    bool                                   fitsIntegers = true;
    for (const DicomFrame & frame : m_Frames)
    {
      if (!frame.file->obstacle.empty() || frame.file->samples != first->samples)
      {
        throw FileError(frame.file->path,
                        frame.file->obstacle.empty() ? "its series mixes grey and colour slices."
                                                     : frame.file->obstacle);
      }
      // Each frame has a rescale of its own.
      const auto isSmallAndWhole = [](double number, double limit) {
        return number == std::floor(number) && std::abs(number) <= limit;
      };
      isAsStored = isAsStored && frame.file->type == first->type &&
                   ((frame.slope == 1 && frame.intercept == 0) || first->samples > 1);
      fitsIntegers = fitsIntegers && SizeOf(frame.file->type) <= 2 && isSmallAndWhole(frame.slope, 1e4) &&
                     isSmallAndWhole(frame.intercept, 1e9);
    }
    StackDicomFrames(m_Frames, *this);
    for (const DicomFrame & frame : m_Frames)
    {
      dicomSlices.emplace_back(frame.file->path, frame.number);
    }
    if (first->IsTiled())
    {
      dicomSlices.clear(); // DICOM has no way to refer to a tile.
    }
    geometry.millimetresPerUnit = m_Frames.front().isCalibrated ? 1.0 : 0.0;
    paddingValue = first->padding * m_Frames.front().slope + m_Frames.front().intercept;
    m_IsAsStored = isAsStored;
    type = isAsStored ? first->type : fitsIntegers ? ScalarType::Int32 : ScalarType::Double;
    samples = first->samples;
    isColour = samples == 3;
    canStream = m_Frames.size() > 1 && first->numberOfFrames == 1;
  }

  void
  Read(int /*volume*/, int64_t begin, int64_t end, char * pixels) override
  {
    const int64_t count = geometry.grid.size[0] * geometry.grid.size[1] * samples;
    for (int64_t slice = canStream ? begin : 0; slice < (canStream ? end : geometry.grid.size[2]);
         ++slice, pixels += count * SizeOf(type))
    {
      const DicomFrame & frame = m_Frames[slice];
      if (m_Decoded != frame.file)
      {
        m_Pixels = NamingFile(frame.file->path, "cannot be read", [&] { return Decoder().readPixels(*frame.file); });
        m_Decoded = frame.file;
      }
      const char * stored = m_Pixels.get() + frame.number * count * SizeOf(frame.file->type);
      const auto   rescale = [&](auto * output) {
        VisitScalars(frame.file->type, stored, [&](const auto * values) {
          std::transform(values, values + count, output, [&](auto value) {
            return static_cast<std::decay_t<decltype(*output)>>(static_cast<double>(value) * frame.slope +
                                                                frame.intercept);
          });
        });
      };
      if (m_IsAsStored)
      {
        std::copy_n(stored, count * SizeOf(type), pixels);
      }
      else
      {
        type == ScalarType::Int32 ? rescale(reinterpret_cast<int32_t *>(pixels))
                                  : rescale(reinterpret_cast<double *>(pixels));
      }
    }
  }

  void
  Finish() override
  {
    m_Decoded = nullptr;
    m_Pixels = nullptr;
  }

private:
  std::vector<DicomFrame>          m_Frames;
  bool                             m_IsAsStored{};
  std::shared_ptr<const DicomFile> m_Decoded;
  std::shared_ptr<char>            m_Pixels;
};

std::vector<Path>
FilesUnder(const Path & folder)
{
  std::vector<Path> paths;
  for (const auto & entry : fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied))
  {
    if (entry.is_regular_file())
    {
      paths.push_back(entry.path());
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}
} // namespace

std::unique_ptr<ImageFile>
OpenDicom(const Path & path, const std::string & series)
{
  std::vector<DicomFrame> frames;
  std::vector<Path>       files;
  for (const Path & candidate : fs::is_directory(path) ? FilesUnder(path) : std::vector{ path })
  {
    const std::vector<DicomFrame> own = NamingFile(candidate, "is damaged", [&] { return ReadDicomFrames(candidate); });
    frames.insert(frames.end(), own.begin(), own.end());
    files.insert(files.end(), own.empty() ? 0 : 1, candidate);
  }
  if (frames.empty())
  {
    return nullptr;
  }
  auto volume = std::make_unique<DicomVolume>(ChooseDicomSeries(std::move(frames), series));
  volume->files = std::move(files);
  return volume;
}
} // namespace itk::icseg::command
