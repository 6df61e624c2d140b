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

#include <cmath>
#include <sstream>
#include <utility>

namespace itk::icseg::command
{

namespace
{
struct Segment
{
  int64_t layer;
  int64_t value;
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
  return IsUtf8(plain) ? plain : throw Error("the name or code of a segment is not in UTF-8.");
}

/** Unlike Words(), this keeps empty parts. */
std::vector<std::string>
PartsOf(const std::string & text, char separator, size_t count)
{
  std::vector<std::string> parts(count);
  std::istringstream       in(text);
  std::for_each(parts.begin(), parts.end(), [&](std::string & part) { std::getline(in, part, separator); });
  return parts;
}

SegmentStyle
StyleOf(const std::string & colour, const std::string & tags)
{
  SegmentStyle style;
  if (const std::vector<double> shares = NumbersIn(colour, "colour of a segment"); shares.size() >= 3)
  {
    std::transform(shares.begin(), shares.begin() + 3, style.colour.emplace().begin(), [](double share) {
      return std::fmin(std::fmax(share, 0.0), 1.0);
    });
  }
  // The entry has the name of a list and three codes, and then that of another list and two more.
  const std::string              entry = tags.substr(std::min(tags.find("TerminologyEntry:"), tags.size()));
  const std::vector<std::string> parts = PartsOf(entry.substr(0, entry.find('|')), '~', 7);
  for (int role = 0; role < SegmentStyle::NumberOfRoles; ++role)
  {
    const std::vector<std::string> code = PartsOf(parts[role + (role < SegmentStyle::Region ? 1 : 2)], '^', 3);
    style.codes[role] = { code[0], code[1], code[2] };
  }
  return style;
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
    layers = std::exchange(samples, 1);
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
        for (int64_t pixel = 0; pixel < count && m_Layer.value_or(segment.layer) == segment.layer; ++pixel)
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

  void
  SelectLayer(std::optional<int> layer) override
  {
    m_Layer = layer;
  }

private:
  std::optional<int64_t>     m_Layer;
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
    const Segment segment{ WholeNumberIn(field("Layer", std::to_string(isLayered ? segments.size() : 0)),
                                         "layer of a segment",
                                         0,
                                         file->samples - 1),
                           WholeNumberIn(field("LabelValue", "1"), "value of a segment", 1, UINT32_MAX) };
    const auto    label = static_cast<uint32_t>(
      isLayered ? WholeNumber(static_cast<double>(segments.size() + 1), "number of segments", 1, UINT16_MAX)
                   : segment.value);
    file->names[label] = Unescaped(field("Name", ""));
    file->styles[label] = StyleOf(field("Color", ""), Unescaped(field("Tags", "")));
    segments.push_back(segment);
  }
  return isLayered && !segments.empty() ? std::make_unique<Layers>(std::move(file), std::move(segments))
                                        : std::move(file);
}

} // namespace itk::icseg::command
