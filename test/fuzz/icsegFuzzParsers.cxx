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
// For libFuzzer. The first byte chooses the parser, and the rest is the file.
#include "input/dicom/icsegDicomLabels.h"
#include "input/dicom/icsegSuv.h"
#include "input/icsegReaders.h"
#include "input/tiff/icsegTiffAxes.h"

#include <cstring>
#include <fstream>
#include <sstream>
#include <unistd.h>

namespace
{
using namespace itk::icseg::command;

struct Parser
{
  const char * extension;
  std::unique_ptr<ImageFile> (*open)(const Path &);
};

constexpr std::array Parsers{ Parser{ ".mha", OpenMetaImage },
                              Parser{ ".nrrd", OpenNrrd },
                              Parser{ ".nii", OpenNifti },
                              Parser{ ".mrc", OpenMrc },
                              Parser{ ".vtk", OpenVtk } };

void
ReadPixels(ImageFile & file)
{
  file.VerifyGeometry();
  constexpr uint64_t MostBytes = 1 << 22;
  const int64_t      slices = file.geometry.grid.NumberOfSlices();
  if (file.BytesPerSlice() <= MostBytes / slices)
  {
    std::vector<char> pixels(file.BytesPerSlice() * slices);
    file.Read(file.volumes - 1, 0, slices, pixels.data());
    file.Finish();
  }
}

void
Read(const Parser & parser, const std::string & content)
{
  const Path path = std::to_string(getpid()) + parser.extension;
  std::ofstream(path, std::ios::binary) << content;
  ReadPixels(*parser.open(path));
}

/** The lines are the fields. */
void
ReadPetFields(const std::string & content)
{
  std::istringstream lines(content);
  PetFields          pet;
  for (std::string * field : { &pet.units,
                               &pet.suvType,
                               &pet.philipsSuvFactor,
                               &pet.decayCorrection,
                               &pet.weight,
                               &pet.dose,
                               &pet.halfLife,
                               &pet.injectionDateTime,
                               &pet.injectionTime,
                               &pet.seriesDate,
                               &pet.seriesTime,
                               &pet.acquisitionDate,
                               &pet.acquisitionTime,
                               &pet.frameDuration })
  {
    std::getline(lines, *field);
  }
  SuvFactorOf(pet, pet);
}

/** Each group of four points is a contour, or a frame's position and steps. */
void
PaintLabels(const std::string & content, bool asFrames)
{
  struct Blank : ImageFile
  {
    void
    Read(int, int64_t, int64_t, char *) override
    {}
  } image;
  image.geometry.grid.size = { 16, 16, 8 };

  DicomLabels labels{ { { 1, 1 }, { 2, 2 } }, {}, 5, 3, 1 };
  labels.pixels = content;
  std::array<itk::icseg::Point, 4> points{};
  for (size_t index = 0; (index + 1) * sizeof(points) <= content.size(); ++index)
  {
    std::memcpy(points.data(), content.data() + index * sizeof(points), sizeof(points));
    if (asFrames)
    {
      labels.frames.push_back({ static_cast<uint32_t>(1 + index % 2), points[0], points[1], points[2] });
    }
    else
    {
      labels.segments[index % 2].contours.emplace_back(points.begin(), points.end());
    }
  }
  ReadPixels(*PaintDicomLabels(labels, image, content.size() % 2 == 1));
}
} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t * data, size_t size)
{
  if (size == 0)
  {
    return -1;
  }
  const std::string content(data + 1, data + size);
  try
  {
    if (data[0] < Parsers.size())
    {
      Read(Parsers[data[0]], content);
    }
    else if (data[0] == Parsers.size())
    {
      ReadTiffAxes(content, { 6, 1000, 1 }, "");
    }
    else if (data[0] == Parsers.size() + 1)
    {
      ReadPetFields(content);
    }
    else
    {
      PaintLabels(content, data[0] % 2 == 0);
    }
  }
  catch (const std::runtime_error &)
  {
    return 0; // A refusal is as good as a reading.
  }
  return 0;
}
