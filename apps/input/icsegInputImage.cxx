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
#include "input/icsegInputImage.h"

#include "common/icsegMemory.h"
#include "common/icsegModule.h"
#include "icsegWholeLabel.h"
#include "input/dicom/icsegDicomLabels.h"
#include "input/icsegReaders.h"

#include <cstring>
#include <numeric>
#include <set>
#include <utility>

namespace itk::icseg::command
{
InputImage::InputImage(const Path & path, ReadSettings settings)
  : m_Path(path)
  , m_Settings(std::move(settings))
{
  NamingFile(path, "cannot be read", [&] {
    if (m_Settings.content == Content::Labels && m_Settings.image != nullptr && HoldsDicomLabels(path))
    {
      const auto & module = *static_cast<const DicomLabelsModule *>(LoadModule("icsegDicomLabels"));
      m_File = PaintDicomLabels(module.read(path), *m_Settings.image, m_Settings.resamples);
      m_File->files = { path };
    }
    else
    {
      m_File = OpenImageFile(path, m_Settings.content, m_Settings.series, m_Settings.overTime);
    }
    if (m_Settings.content == Content::Labels && m_File->isLossy)
    {
      throw Error(
        "JPEG is lossy, so it leaves false values around each outline of a mask or labels. Save them as PNG.");
    }
    if (m_Settings.asSuv && !m_File->petUnits.empty())
    {
      m_File->ConvertToSuv();
    }
    Choose();
  });
}

void
InputImage::Choose()
{
  const ImageFile &     file = *m_File;
  const ChannelChoice & channels = m_Settings.channels;
  const bool            hasColour = file.isColour || file.hasAlpha;

  // Where a file does not say what its one further axis is, --time does.
  const int time = file.timePoints > 1                                    ? file.timePoints
                   : file.volumesAre == "channels"                        ? 1
                   : file.volumes > 1 && (file.samples > 1 || !hasColour) ? file.volumes
                   : hasColour                                            ? 1
                                                                          : file.samples;
  m_TimePoints = m_Settings.overTime ? time : 1;
  const int count = file.samples * file.volumes / m_TimePoints;
  const int opaque = count - int{ file.hasAlpha };
  if (m_TimePoints < time && count > time)
  {
    throw Error("the image has both time points and colours or channels. Choose with --time.");
  }
  if (file.samples > 1 && file.volumes > m_TimePoints)
  {
    throw Error("each pixel has colours, and there are " + file.volumesAre + " too. Extract one volume.");
  }
  m_MakesGrey = !channels.isGiven && file.isColour;
  if (!channels.isGiven && !file.isColour && opaque > 1)
  {
    const bool areTimePoints = m_TimePoints == 1 && file.volumes > 1 && file.volumesAre == "time points";
    throw Error("the image has " + std::to_string(count) + ' ' +
                (file.volumes > m_TimePoints ? file.volumesAre : "components") +
                (m_Settings.content == Content::Labels
                   ? ", and must have one. Extract it."
                   : ". Choose one with --channels N, or take them together with --channels all.") +
                (areTimePoints ? " --time all takes them in turn." : ""));
  }
  m_Chosen = channels.numbers;
  if (m_Chosen.empty())
  {
    m_Chosen.resize(opaque);
    std::iota(m_Chosen.begin(), m_Chosen.end(), 0);
  }
  if (const int last = *std::max_element(m_Chosen.begin(), m_Chosen.end()); last >= count)
  {
    throw Error("--channels names channel " + std::to_string(last + 1) + ", but the image has " +
                std::to_string(count) + '.');
  }
}

Slab
InputImage::Read(int64_t begin, int64_t end)
{
  if (begin < m_Slab.begin || end > m_Slab.end)
  {
    NamingFile(m_Path, "cannot be read", [&] {
      Load(m_File->canStream ? begin : 0, m_File->canStream ? end : m_File->geometry.grid.NumberOfSlices());
    });
  }
  return m_Slab;
}

void
InputImage::DropPixels()
{
  m_Slab = {};
  m_Pixels = nullptr;
  m_Capacity = 0;
  m_Grey = std::vector<double>();
}

void
InputImage::SelectTime(int time, bool isLast)
{
  if (m_TimePoints > 1)
  {
    const int shift = (time - std::exchange(m_Time, time)) * (m_File->samples * m_File->volumes / m_TimePoints);
    std::for_each(m_Chosen.begin(), m_Chosen.end(), [shift](int & channel) { channel += shift; });
    m_IsLastTime = isLast;
    m_Slab = shift == 0 ? m_Slab : Slab();
  }
}

void
InputImage::SelectLayer(std::optional<int> layer)
{
  m_File->SelectLayer(layer);
  m_Slab = {};
}

void
InputImage::Load(int64_t begin, int64_t end)
{
  m_Slab = {};
  ReadChannels(begin, end);
  if (m_IsLastTime)
  {
    m_File->Finish();
  }
  if (m_Settings.content == Content::Labels && !m_MakesGrey)
  {
    RoundLabels((end - begin) * m_File->geometry.grid.PixelsPerSlice());
  }

  if (m_MakesGrey)
  {
    MakeGrey((end - begin) * m_File->geometry.grid.PixelsPerSlice());
  }
  m_Slab = {
    m_MakesGrey ? static_cast<void *>(m_Grey.data()) : m_Pixels.get(), GetType(), begin, end, NumberOfChannels()
  };
}

bool
InputImage::IsAsStored() const
{
  bool isAsStored = m_Chosen.size() == static_cast<size_t>(m_File->samples);
  for (size_t channel = 0; channel < m_Chosen.size(); ++channel)
  {
    isAsStored = isAsStored && static_cast<size_t>(m_Chosen[channel] % m_File->samples) == channel;
  }
  return isAsStored;
}

void
InputImage::ReadChannels(int64_t begin, int64_t end)
{
  ImageFile &   file = *m_File;
  const int64_t pixels = (end - begin) * file.geometry.grid.PixelsPerSlice();
  const size_t  channels = m_Chosen.size();
  if (const uint64_t bytes = pixels * channels * SizeOf(file.type); bytes > m_Capacity)
  {
    DropPixels();
    m_Pixels = AllocatePixels(bytes);
    m_Capacity = bytes;
  }

  std::set<int> volumes;
  for (const int channel : m_Chosen)
  {
    volumes.insert(channel / file.samples);
  }
  const bool                  isAsStored = IsAsStored();
  const std::shared_ptr<char> stored = isAsStored ? m_Pixels : AllocatePixels(file.BytesPerSlice() * (end - begin));
  for (const int volume : volumes)
  {
    file.Read(volume, begin, end, stored.get());
    for (size_t channel = 0; !isAsStored && channel < channels; ++channel)
    {
      VisitScalars(file.type, stored.get(), [&](const auto * values) {
        const int sample = m_Chosen[channel] - volume * file.samples;
        for (int64_t pixel = 0; sample >= 0 && sample < file.samples && pixel < pixels; ++pixel)
        {
          std::memcpy(m_Pixels.get() + (pixel * channels + channel) * sizeof(*values),
                      values + pixel * file.samples + sample,
                      sizeof(*values));
        }
      });
    }
  }
}

void
InputImage::RoundLabels(int64_t pixels)
{
  // Scaled storage leaves a whole number within a step of itself. A step near 1 is no scaling of that kind.
  const double step = m_File->valueStep < 0.25 ? 0.51 * m_File->valueStep : 0.0;
  VisitScalars(m_File->type, m_Pixels.get(), [&](const auto * first) {
    using Value = std::decay_t<decltype(*first)>;
    Value * const values = reinterpret_cast<Value *>(m_Pixels.get());
    for (Value * value = values;
         value < values + pixels && (std::is_floating_point_v<Value> || m_Settings.needsWholeNumbers);
         ++value)
    {
      if constexpr (std::is_floating_point_v<Value>)
      {
        constexpr double Rounding = 1e-4;
        const Value      whole = std::round(*value) + 0;
        *value = std::abs(*value - whole) <= (whole == 0 ? step : step + Rounding) ? whole : *value;
      }
      if (m_Settings.needsWholeNumbers)
      {
        WholeLabel(*value, "its values");
      }
    }
  });
}

void
InputImage::MakeGrey(int64_t pixels)
{
  m_Grey.resize(pixels);
  VisitScalars(m_File->type, m_Pixels.get(), [&](const auto * pixel) {
    for (double & grey : m_Grey)
    {
      const auto red = static_cast<double>(pixel[0]);
      const auto green = static_cast<double>(pixel[1]);
      const auto blue = static_cast<double>(pixel[2]);
      const bool isGrey = red == green && green == blue;
      m_HadColour = m_HadColour || !isGrey;
      // The weights are those of ITK's own conversion. A label is the colour's number, 0xRRGGBB for bytes.
      const double luminance = 0.2125 * red + 0.7154 * green + 0.0721 * blue;
      const double range = sizeof(*pixel) == 1 ? 0x1p8 : 0x1p16;
      const double number = (red * range + green) * range + blue;
      // Only a blue of that very number could be taken for a grey, so pure blues move above all other colours.
      const double label = red == 0 && green == 0 ? number + range * range * range : number;
      grey = isGrey ? red : m_Settings.content == Content::Labels ? label : luminance;
      pixel += m_Chosen.size();
    }
  });
}

std::vector<std::string>
InputImage::Notices() const
{
  std::vector<std::string> notices;
  for (const std::string & notice : m_File->notices)
  {
    notices.push_back(m_Path.string() + ": " + notice);
  }
  if (m_HadColour && m_Settings.content == Content::Intensities)
  {
    notices.push_back(m_Path.string() +
                      " is in colour, so its luminance was segmented. --channels all would use the colours.");
  }
  return notices;
}
} // namespace itk::icseg::command
