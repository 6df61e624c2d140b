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
#include "input/icsegByteStream.h"

#include "common/icsegText.h"

#include <zlib.h>

#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>

namespace itk::icseg::command
{
namespace
{
constexpr uint64_t ChunkSize = uint64_t{ 1 } << 16;

class RawBytes : public ByteStream
{
public:
  RawBytes(const Path & path, uint64_t start)
    : m_File(path, std::ios::binary)
  {
    if (!m_File)
    {
      throw Error("its data file " + path.filename().string() + " is missing or cannot be read.");
    }
    m_File.seekg(static_cast<std::streamoff>(start));
  }

  uint64_t
  Read(char * bytes, uint64_t count) override
  {
    return m_File.read(bytes, static_cast<std::streamsize>(count)).gcount();
  }

  uint64_t
  Skip(uint64_t count) override
  {
    return m_File.seekg(static_cast<std::streamoff>(count), std::ios::cur) ? count : 0;
  }

  std::istream &
  GetFile()
  {
    return m_File;
  }

private:
  std::ifstream m_File;
};

class InflatedBytes : public ByteStream
{
public:
  InflatedBytes(const Path & path, uint64_t start)
    : m_File(path, start)
  {
    constexpr int ZlibOrGzip = 15 + 32;
    if (inflateInit2(&m_Stream, ZlibOrGzip) != Z_OK)
    {
      throw std::bad_alloc();
    }
  }

  ~InflatedBytes() override
  {
    inflateEnd(&m_Stream);
  }

  InflatedBytes(const InflatedBytes &) = delete;
  InflatedBytes &
  operator=(const InflatedBytes &) = delete;

  uint64_t
  Read(char * bytes, uint64_t count) override
  {
    uint64_t done = 0;
    while (done < count && (!m_HasEnded || BeginNextMember()))
    {
      done += Inflate(bytes + done, count - done);
    }
    return done;
  }

  uint64_t
  Finish() override
  {
    for (std::vector<char> rest(ChunkSize); !m_HasEnded;)
    {
      Inflate(rest.data(), rest.size());
    }
    return m_Taken - m_Stream.avail_in;
  }

private:
  void
  Refill()
  {
    if (m_Stream.avail_in == 0)
    {
      m_Stream.next_in = reinterpret_cast<Bytef *>(m_Input.data());
      m_Stream.avail_in = static_cast<uInt>(m_File.Read(m_Input.data(), m_Input.size()));
      m_Taken += m_Stream.avail_in;
    }
  }

  /** Programs that compress on several threads write one member after another. */
  bool
  BeginNextMember()
  {
    Refill();
    m_HasEnded = m_Stream.avail_in == 0 || inflateReset(&m_Stream) != Z_OK;
    return !m_HasEnded;
  }

  uint64_t
  Inflate(char * bytes, uint64_t count)
  {
    Refill();
    const auto room = static_cast<uInt>(std::min<uint64_t>(count, UINT32_MAX));
    m_Stream.next_out = reinterpret_cast<Bytef *>(bytes);
    m_Stream.avail_out = room;
    const int status = inflate(&m_Stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
    {
      throw Error("the compressed pixels are truncated or damaged.");
    }
    m_HasEnded = status == Z_STREAM_END;
    return room - m_Stream.avail_out;
  }

  RawBytes          m_File;
  std::vector<char> m_Input = std::vector<char>(ChunkSize);
  z_stream          m_Stream{};
  uint64_t          m_Taken{};
  bool              m_HasEnded{};
};

class TextBytes : public ByteStream
{
public:
  TextBytes(const Path & path, uint64_t start, bool isHexadecimal, ScalarType type)
    : m_File(path, start)
    , m_IsHexadecimal(isHexadecimal)
    , m_Type(isHexadecimal ? ScalarType::UInt8 : type)
  {}

  uint64_t
  Read(char * bytes, uint64_t count) override
  {
    uint64_t done = 0;
    for (std::string word; done + SizeOf(m_Type) <= count && NextWord(word); done += SizeOf(m_Type))
    {
      VisitScalars(m_Type, nullptr, [&](const auto * kind) {
        const auto value = Parse<std::decay_t<decltype(*kind)>>(word);
        std::memcpy(bytes + done, &value, sizeof(value));
      });
    }
    return done;
  }

private:
  bool
  NextWord(std::string & word)
  {
    constexpr size_t LongestNumber = 400;
    word.clear();
    for (char letter = 0; word.size() < (m_IsHexadecimal ? 2 : LongestNumber) && m_File.GetFile().get(letter);)
    {
      if (std::strchr(" \t\r\n,", letter) == nullptr)
      {
        word += letter;
      }
      else if (!word.empty() && !m_IsHexadecimal)
      {
        break;
      }
    }
    return !word.empty();
  }

  template <typename T>
  T
  Parse(const std::string & word) const
  {
    if constexpr (std::is_integral_v<T>)
    {
      T          value{};
      const auto result = std::from_chars(word.data(), word.data() + word.size(), value, m_IsHexadecimal ? 16 : 10);
      if (result.ec == std::errc() && result.ptr == word.data() + word.size())
      {
        return value;
      }
    }
    const std::optional<double> number = m_IsHexadecimal ? std::nullopt : NumberIn(word);
    const bool isInRange = number && *number >= static_cast<double>(std::numeric_limits<T>::lowest()) &&
                           *number < static_cast<double>(std::numeric_limits<T>::max()) + 1;
    if (!number || (std::is_integral_v<T> && (!isInRange || *number != std::floor(*number))))
    {
      throw Error("the pixels are written as text, and one is not a number of the header's type.");
    }
    return isInRange ? static_cast<T>(*number) : std::numeric_limits<T>::quiet_NaN();
  }

  RawBytes   m_File;
  bool       m_IsHexadecimal;
  ScalarType m_Type;
};
} // namespace

uint64_t
ByteStream::Skip(uint64_t count)
{
  std::vector<char> skipped(std::min(count, ChunkSize));
  uint64_t          done = 0;
  for (uint64_t read = 1; done < count && read > 0; done += read)
  {
    read = Read(skipped.data(), std::min(count - done, ChunkSize));
  }
  return done;
}

std::unique_ptr<ByteStream>
OpenBytes(const Path & path, uint64_t start, Encoding encoding, ScalarType type)
{
  switch (encoding)
  {
    case Encoding::Raw:
      return std::make_unique<RawBytes>(path, start);
    case Encoding::Deflated:
      return std::make_unique<InflatedBytes>(path, start);
    default:
      return std::make_unique<TextBytes>(path, start, encoding == Encoding::Hexadecimal, type);
  }
}

bool
StartsAsGzip(const Path & path)
{
  std::string start(3, '\0');
  RawBytes(path, 0).Read(start.data(), start.size());
  return start == "\x1F\x8B\x08";
}

std::string
FirstBytes(const Path & path, size_t count)
{
  std::string bytes(count, '\0');
  bytes.resize(OpenBytes(path, 0, StartsAsGzip(path) ? Encoding::Deflated : Encoding::Raw)->Read(bytes.data(), count));
  return bytes;
}
} // namespace itk::icseg::command
