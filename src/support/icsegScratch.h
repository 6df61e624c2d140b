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
#ifndef icsegScratch_h
#define icsegScratch_h

#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>

namespace itk::icseg
{
/** Memory that is not cleared, as a vector's would be by one thread. Those that fill it share the page faults. */
template <typename T>
class Scratch
{
public:
  static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignof(std::max_align_t));

  /** What it held is lost. */
  T *
  RoomFor(size_t count)
  {
    if (count > m_Capacity)
    {
      m_Bytes.reset(new std::byte[count * sizeof(T)]);
      m_Capacity = count;
    }
    return reinterpret_cast<T *>(m_Bytes.get());
  }

private:
  std::unique_ptr<std::byte[]> m_Bytes;
  size_t                       m_Capacity{};
};
} // namespace itk::icseg

#endif
