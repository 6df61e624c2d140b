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
#include "input/slicer/icsegSegments.h"

#include "common/icsegMemory.h"
#include "common/icsegText.h"

namespace itk::icseg::command
{

namespace
{
struct Segment
{
  std::string name;
  int64_t     layer;
  int64_t     value;
};

std::string
Unescaped(const std::string & text)
{
  std::string plain;
  for (size_t index = 0; index < text.size(); ++index)
  {
    const bool isEscape = text.compare(index, 2, "\\n") == 0 || text.compare(index, 2, "\\\\") == 0;
    index += isEscape;
    plain += isEscape && text[index] == 'n' ? '\n' : text[index];
  }
  return IsUtf8(plain) ? plain : throw Error("the name of a segment is not in UTF-8.");
}

class Layers : public ImageFile
{
public:
  Layers(std::unique_ptr<ImageFile> file, std::vector<Segment> segments)
    : ImageFile(*file)
    , m_File(std::move(file))
    , m_Segments(std::move(segments))
  {
    type = ScalarType::UInt16;
    samples = 1;
    isColour = hasAlpha = false;
  }

  void
  Read(int /*volume*/, int64_t begin, int64_t end, char * pixels) override
  {
    const int64_t               count = (end - begin) * geometry.grid.PixelsPerSlice();
    const std::shared_ptr<char> stored = AllocatePixels(m_File->BytesPerSlice() * (end - begin));
    auto * const                labels = reinterpret_cast<uint16_t *>(pixels);
    m_File->Read(0, begin, end, stored.get());
    std::fill_n(labels, count, 0);
    VisitScalars(m_File->type, stored.get(), [&](const auto * values) {
      uint16_t label = 0;
      for (const Segment & segment : m_Segments)
      {
        ++label;
        for (int64_t pixel = 0; pixel < count; ++pixel)
        {
          labels[pixel] =
            static_cast<double>(values[pixel * m_File->samples + segment.layer]) == static_cast<double>(segment.value)
              ? label
              : labels[pixel];
        }
      }
    });
  }

  void
  Finish() override
  {
    m_File->Finish();
  }

private:
  std::unique_ptr<ImageFile> m_File;
  std::vector<Segment>       m_Segments;
};
} // namespace

std::unique_ptr<ImageFile>
WithSegments(std::unique_ptr<ImageFile> file, const KeyValues & pairs)
{
  std::vector<Segment> segments;
  const auto           field = [&](const char * name, const std::string & fallback) {
    const auto found = pairs.find("Segment" + std::to_string(segments.size()) + '_' + name);
    return found == pairs.end() ? fallback : found->second;
  };
  const bool isLayered = file->samples > 1;
  while (!field("ID", field("Name", "")).empty() && file->volumes == 1)
  {
    // Early versions gave each segment a layer of its own, and named neither layers nor values.
    Segment segment{ Unescaped(field("Name", "")),
                     WholeNumberIn(field("Layer", std::to_string(isLayered ? segments.size() : 0)),
                                   "layer of a segment",
                                   0,
                                   file->samples - 1),
                     WholeNumberIn(field("LabelValue", "1"), "value of a segment", 1, UINT32_MAX) };
    file->names[isLayered ? WholeNumber(static_cast<double>(segments.size() + 1), "number of segments", 1, UINT16_MAX)
                          : segment.value] = segment.name;
    segments.push_back(std::move(segment));
  }
  return isLayered && !segments.empty() ? std::make_unique<Layers>(std::move(file), std::move(segments))
                                        : std::move(file);
}

} // namespace itk::icseg::command
