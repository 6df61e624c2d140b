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
#include "common/icsegText.h"
#include "input/dicom/icsegDicomLabels.h"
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

/** None if the file is not DICOM, or holds no image. */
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
  return HoldsDicomLabels(path) ? std::vector<DicomFrame>() : Decoder().readFrames(path, hasMagic);
}

class DicomVolume : public ImageFile
{
public:
  explicit DicomVolume(std::vector<std::vector<DicomFrame>> moments)
  {
    const std::shared_ptr<const DicomFile> first = moments.front().front().file;
    for (const std::vector<DicomFrame> & frames : moments)
    {
      m_Frames.insert(m_Frames.end(), frames.begin(), frames.end());
    }

    bool isAsStored = true;
    bool fitsIntegers = true;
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
    m_Frames.clear();
    for (std::vector<DicomFrame> & frames : moments)
    {
      const Geometry earlier = geometry;
      StackDicomFrames(frames, *this);
      VerifySameGrid(m_Frames.empty() ? geometry : earlier, geometry, "a later time point", 0.1, GridTolerance);
      m_Frames.insert(m_Frames.end(), frames.begin(), frames.end());
    }
    volumes = timePoints = static_cast<int>(moments.size());
    frameOfReference = first->frameOfReference;
    petUnits = first->pet ? (first->pet->units.empty() ? "none" : first->pet->units) : "";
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
    canStream = geometry.grid.size[2] > 1 && first->numberOfFrames == 1;
  }

  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override
  {
    const int64_t count = geometry.grid.size[0] * geometry.grid.size[1] * samples;
    for (int64_t slice = canStream ? begin : 0; slice < (canStream ? end : geometry.grid.size[2]);
         ++slice, pixels += count * SizeOf(type))
    {
      const DicomFrame & frame = m_Frames[volume * geometry.grid.size[2] + slice];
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

  void
  ConvertToSuv() override
  {
    const auto fieldsOf = [](const DicomFrame & frame) { return frame.file->pet.value_or(PetFields()); };
    PetFields  earliest = fieldsOf(m_Frames.front());
    for (const DicomFrame & frame : m_Frames)
    {
      const PetFields own = fieldsOf(frame);
      earliest = std::tie(own.acquisitionDate, own.acquisitionTime) <
                     std::tie(earliest.acquisitionDate, earliest.acquisitionTime)
                   ? own
                   : earliest;
    }
    for (DicomFrame & frame : m_Frames)
    {
      const double factor = SuvFactorOf(fieldsOf(frame), earliest);
      frame.slope *= factor;
      frame.intercept *= factor;
    }
    paddingValue = m_Frames.front().file->padding * m_Frames.front().slope + m_Frames.front().intercept;
    petUnits = "GML";
    m_IsAsStored = false;
    type = ScalarType::Double;
  }

private:
  std::vector<DicomFrame>          m_Frames;
  bool                             m_IsAsStored{};
  std::shared_ptr<const DicomFile> m_Decoded;
  std::shared_ptr<char>            m_Pixels;
};

/** A time point for each frame. */
std::vector<std::vector<DicomFrame>>
FramesOfFilm(DicomFrame frame)
{
  const auto film = std::make_shared<DicomFile>(*frame.file);
  film->obstacle.clear();
  frame.file = film;
  std::vector<std::vector<DicomFrame>> moments(
    WholeNumber(static_cast<double>(film->numberOfFrames), "number of frames", 1, MostComponents));
  for (frame.number = 0; frame.number < film->numberOfFrames; ++frame.number)
  {
    moments[frame.number] = { frame };
  }
  return moments;
}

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
OpenDicom(const Path & path, const std::string & series, bool overTime)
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
  std::vector<std::vector<DicomFrame>> moments = ChooseDicomSeries(std::move(frames), series, overTime);
  const bool isFilm = overTime && moments.size() == 1 && moments[0].size() == 1 && moments[0][0].file->isFilm;
  auto       volume = std::make_unique<DicomVolume>(isFilm ? FramesOfFilm(moments[0][0]) : std::move(moments));
  volume->files = std::move(files);
  return volume;
}
} // namespace itk::icseg::command
