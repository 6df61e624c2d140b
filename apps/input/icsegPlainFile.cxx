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
#include "input/icsegPlainFile.h"

#include <cstring>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

bool
IsBigEndian()
{
  const uint16_t one = 1;
  return *reinterpret_cast<const char *>(&one) == 0;
}

void
SwapBytes(char * values, uint64_t count, uint64_t size)
{
  for (char * value = values; size > 1 && value < values + count * size; value += size)
  {
    std::reverse(value, value + size);
  }
}

void
ScaleInPlace(char * pixels, uint64_t count, ScalarType storedType, ScalarType type, double slope, double intercept)
{
  // From the end, since the values may grow wider.
  const auto scale = [&](const auto * stored, auto scaled) {
    for (uint64_t index = count; index-- > 0;)
    {
      std::decay_t<decltype(*stored)> value{};
      std::memcpy(&value, stored + index, sizeof(value));
      scaled =
        static_cast<decltype(scaled)>(static_cast<double>(static_cast<decltype(scaled)>(value)) * slope + intercept);
      std::memcpy(pixels + index * sizeof(scaled), &scaled, sizeof(scaled));
    }
  };
  VisitScalars(storedType, pixels, [&](const auto * stored) {
    type == ScalarType::Float ? scale(stored, 0.0F) : scale(stored, 0.0);
  });
}

void
PlainFile::Rescale(double factor, double offset)
{
  if (!std::isnormal(factor) || !std::isfinite(offset))
  {
    throw Error("the header scales the values by zero, or by what is not a number.");
  }
  if (factor != 1 || offset != 0)
  {
    slope = factor;
    intercept = offset;
    unscaledType = holdsHalves ? throw Error("scaled 16-bit reals are not supported.") : type;
    type = SizeOf(type) > 2 && type != ScalarType::Float ? ScalarType::Double : ScalarType::Float;
  }
}

void
PlainFile::Verify()
{
  VerifyGeometry();
  const uint64_t values = static_cast<uint64_t>(geometry.grid.Whole().NumberOfPixels()) * samples * volumes;
  if (parts.empty() || values % parts.size() != 0)
  {
    throw Error("the header names " + std::to_string(parts.size()) +
                " data files, among which its pixels cannot be shared.");
  }
  m_BytesPerPart = values / parts.size() * StoredSize();
  for (Part & part : parts)
  {
    if (std::error_code error; !fs::is_regular_file(part.path, error))
    {
      throw Error("its data file " + part.path.filename().string() + " is missing or cannot be read.");
    }
    files.push_back(part.path);
    const uint64_t held = fs::file_size(part.path) - std::min<uint64_t>(part.start, fs::file_size(part.path));
    if (part.skipped == Part::AtTheEnd)
    {
      const uint64_t decoded =
        encoding == Encoding::Raw ? held : OpenBytes(part.path, part.start, encoding, type)->Skip(UINT64_MAX);
      part.skipped = decoded - std::min(decoded, m_BytesPerPart);
    }
    if (encoding == Encoding::Raw)
    {
      VerifyHolds(held, part.skipped + m_BytesPerPart);
      // Editors add a line's end, and some formats keep more behind the pixels.
      if (const uint64_t surplus = held - part.skipped - m_BytesPerPart;
          surplus > 2 && !mayHaveTrailer && &part == &parts.front())
      {
        notices.push_back("it holds " + std::to_string(surplus) +
                          " bytes more than its header tells of. Check the header's size and type.");
      }
    }
    else if (constexpr uint64_t MostInflation = 1032;
             m_BytesPerPart / (encoding == Encoding::Deflated ? MostInflation : StoredSize()) > held)
    {
      throw Error("the file is truncated: it is too short for the " + std::to_string(values) +
                  " values that its header promises.");
    }
  }
  canStream = encoding == Encoding::Raw;
}

void
PlainFile::OpenPart(size_t index)
{
  Finish();
  const Part & part = parts[index];
  m_Stream = OpenBytes(part.path, part.start, encoding, type);
  m_Part = index;
  m_Position = 0;
}

void
PlainFile::ReadBytes(uint64_t place, uint64_t count, char * bytes)
{
  while (count > 0)
  {
    const size_t   index = place / m_BytesPerPart;
    const Part &   part = parts[index];
    const uint64_t first = part.skipped + place % m_BytesPerPart;
    if (!m_Stream || index != m_Part || first < m_Position)
    {
      OpenPart(index);
    }
    const uint64_t length = std::min(count, part.skipped + m_BytesPerPart - first);
    m_Position += m_Stream->Skip(first - m_Position);
    m_Position += m_Position == first ? m_Stream->Read(bytes, length) : 0;
    if (m_Position < first + length)
    {
      VerifyHolds(m_Position, part.skipped + m_BytesPerPart);
    }
    place += length;
    bytes += length;
    count -= length;
  }
}

void
PlainFile::Read(int volume, int64_t begin, int64_t end, char * pixels)
{
  // The volumes take turns after each run of this many values.
  uint64_t run = samples;
  for (int axis = 0; axis < axesWithinVolumes; ++axis)
  {
    run *= geometry.grid.size[axis];
  }
  const uint64_t size = StoredSize();
  const uint64_t first = begin * geometry.grid.PixelsPerSlice() * samples;
  const uint64_t count = (end - begin) * geometry.grid.PixelsPerSlice() * samples;
  for (uint64_t value = first, length = 0; value < first + count; value += length)
  {
    length = std::min(run - value % run, first + count - value);
    ReadBytes(
      ((value / run * volumes + volume) * run + value % run) * size, length * size, pixels + (value - first) * size);
  }

  if (isSwapped && encoding != Encoding::Decimal)
  {
    SwapBytes(pixels, count, size);
  }
  if (holdsHalves)
  {
    WidenHalves(pixels, count);
  }
  if (unscaledType)
  {
    ScaleInPlace(pixels, count, *unscaledType, type, slope, intercept);
  }
}

void
PlainFile::Finish()
{
  const std::unique_ptr<ByteStream> stream = std::move(m_Stream);
  const uint64_t                    taken = stream ? stream->Finish() : 0;
  if (taken > 0 && statedDeflatedSize > 0 && taken != statedDeflatedSize && parts.size() == 1)
  {
    notices.push_back("its CompressedDataSize is " + std::to_string(statedDeflatedSize) + " and should be " +
                      std::to_string(taken) +
                      ". The pixels passed their checksum, but other programs may misread them.");
    statedDeflatedSize = 0;
  }
}
} // namespace itk::icseg::command
