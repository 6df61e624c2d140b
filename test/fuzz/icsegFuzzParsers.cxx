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
#include "input/icsegReaders.h"
#include "input/tiff/icsegTiffAxes.h"

#include <fstream>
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
Read(const Parser & parser, const std::string & content)
{
  const Path path = std::to_string(getpid()) + parser.extension;
  std::ofstream(path, std::ios::binary) << content;
  const std::unique_ptr<ImageFile> file = parser.open(path);
  file->VerifyGeometry();

  constexpr uint64_t MostBytes = 1 << 22;
  const int64_t      slices = file->geometry.grid.NumberOfSlices();
  if (file->BytesPerSlice() <= MostBytes / slices)
  {
    std::vector<char> pixels(file->BytesPerSlice() * slices);
    file->Read(file->volumes - 1, 0, slices, pixels.data());
    file->Finish();
  }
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
    else
    {
      ReadTiffAxes(content, { 6, 1000, 1 }, "");
    }
  }
  catch (const std::runtime_error &)
  {
    return 0; // A refusal is as good as a reading.
  }
  return 0;
}
