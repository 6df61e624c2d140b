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
#ifndef icsegArchive_h
#define icsegArchive_h

#include "icsegSegmentation.h"

#include <cstring>
#include <string>
#include <string_view>

namespace itk::icseg
{
/** Differs between versions of the library. */
uint64_t
ArchiveMark();

/** Turns plain values, vectors, and classes with a `Transfer(archive)` method into bytes, or back.
 *
 * The bytes pass between processes of one run, and are never stored. Each message starts with a mark, which tells a
 * process of another version or byte order that it cannot read them. */
template <bool VIsReading>
class Archive
{
public:
  using Bytes = std::conditional_t<VIsReading, const std::string_view, std::string>;

  explicit Archive(Bytes & bytes)
    : m_Bytes(bytes)
  {
    uint64_t mark = ArchiveMark();
    Take(mark);
    if (mark != ArchiveMark())
    {
      throw Error(
        "The client and the workers must run the same version of itk_icseg, on processors of one byte order.");
    }
  }

  template <typename... T>
  void
  operator()(T &... values)
  {
    (Take(values), ...);
  }

private:
  template <typename T>
  void
  Take(T & value)
  {
    if constexpr (std::is_trivially_copyable_v<T>)
    {
      Copy(&value, sizeof(T));
    }
    else
    {
      value.Transfer(*this);
    }
  }

  template <typename T>
  void
  Take(std::vector<T> & values)
  {
    uint64_t count = values.size();
    Take(count);
    values.resize(count);
    if constexpr (std::is_trivially_copyable_v<T>)
    {
      Copy(values.data(), count * sizeof(T));
    }
    else
    {
      for (T & value : values)
      {
        Take(value);
      }
    }
  }

  void
  Take(std::string & text)
  {
    uint64_t count = text.size();
    Take(count);
    text.resize(count);
    Copy(text.data(), count);
  }

  void
  Copy(void * data, size_t size)
  {
    if constexpr (VIsReading)
    {
      if (m_Bytes.copy(static_cast<char *>(data), size, m_Position) != size)
      {
        throw Error("A message between the client and a worker was cut short.");
      }
      m_Position += size;
    }
    else
    {
      m_Bytes.append(static_cast<const char *>(data), size);
    }
  }

  Bytes & m_Bytes;
  size_t  m_Position{};
};

template <typename... T>
std::string
Pack(const T &... values)
{
  // Writing changes no value. One Transfer() method serves both directions, so it cannot be const.
  std::string    bytes;
  Archive<false> archive(bytes);
  archive(const_cast<T &>(values)...);
  return bytes;
}

template <typename... T>
void
Unpack(std::string_view bytes, T &... values)
{
  Archive<true> archive(bytes);
  archive(values...);
}
} // namespace itk::icseg

#endif
