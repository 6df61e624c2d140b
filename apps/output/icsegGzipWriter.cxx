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
#include "output/icsegGzipWriter.h"

#include "icsegParallelFor.h"

#include <zlib.h>

namespace itk::icseg::command
{
namespace
{
constexpr uint64_t BlockSize = uint64_t{ 1 } << 18;

/** Ends on a whole byte, so that the next block can follow. */
std::string
Deflate(const char * bytes, uint64_t count)
{
  constexpr int    Level = 3;
  constexpr int    BareWindow = -15;
  constexpr size_t RoomToFlush = 16;
  z_stream         stream{};
  if (deflateInit2(&stream, Level, Z_DEFLATED, BareWindow, MAX_MEM_LEVEL - 1, Z_DEFAULT_STRATEGY) != Z_OK)
  {
    throw std::bad_alloc();
  }
  std::string packed(deflateBound(&stream, count) + RoomToFlush, '\0');
  stream.next_in = reinterpret_cast<Bytef *>(const_cast<char *>(bytes));
  stream.avail_in = static_cast<uInt>(count);
  stream.next_out = reinterpret_cast<Bytef *>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_SYNC_FLUSH);
  const uint64_t size = stream.total_out;
  deflateEnd(&stream);
  return packed.substr(0, size);
}
} // namespace

GzipWriter::GzipWriter(const Path & path, bool compresses, Executor executor, const std::string & header)
  : m_File(path, std::ios::binary)
  , m_Compresses(compresses)
  , m_Executor(std::move(executor))
{
  m_File << header;
  // RFC 1952: deflate, with no name or time, from an unknown system.
  m_File.write("\x1F\x8B\x08\0\0\0\0\0\0\xFF", compresses ? 10 : 0);
}

void
GzipWriter::Write(const char * bytes, uint64_t count)
{
  if (!m_Compresses)
  {
    m_File.write(bytes, static_cast<std::streamsize>(count));
    return;
  }
  const auto sizeOf = [count](size_t block) { return std::min(BlockSize, count - block * BlockSize); };
  std::vector<std::pair<std::string, uLong>> blocks((count + BlockSize - 1) / BlockSize);
  ParallelFor(m_Executor, blocks.size(), [&](size_t block) {
    const char * first = bytes + block * BlockSize;
    blocks[block] = { Deflate(first, sizeOf(block)),
                      crc32(0, reinterpret_cast<const Bytef *>(first), static_cast<uInt>(sizeOf(block))) };
  });
  for (size_t block = 0; block < blocks.size(); ++block)
  {
    m_File << blocks[block].first;
    m_Checksum = crc32_combine(m_Checksum, blocks[block].second, static_cast<z_off_t>(sizeOf(block)));
  }
  m_Size += count;
}

void
GzipWriter::Close()
{
  if (m_Compresses)
  {
    // An empty last block, then the checksum and the size, low byte first.
    m_File.write("\x03\0", 2);
    const uint64_t trailer = m_Checksum | m_Size << 32;
    for (int byte = 0; byte < 8; ++byte)
    {
      m_File.put(static_cast<char>(trailer >> 8 * byte));
    }
  }
  m_File.close();
  if (!m_File)
  {
    throw Error("cannot be written: " + std::generic_category().message(errno));
  }
}
} // namespace itk::icseg::command
