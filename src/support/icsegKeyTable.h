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
#ifndef icsegKeyTable_h
#define icsegKeyTable_h

#include "support/icsegBits.h"
#include "support/icsegPrefetch.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace itk::icseg
{
/** A flat hash table from 64-bit keys to indices. It keeps its memory when it is cleared. */
class KeyTable
{
public:
  static constexpr uint32_t Absent = UINT32_MAX;

  static uint64_t
  PairKey(uint32_t a, uint32_t b)
  {
    const auto [lower, higher] = Ordered(a, b);
    return uint64_t{ lower } << 32 | higher;
  }

  /** The next use is likely to need about as much room as the last. */
  void
  Clear()
  {
    Clear(m_Count);
  }

  void
  Clear(size_t expectedKeys)
  {
    m_Bits = InitialBits;
    while (Capacity() < expectedKeys)
    {
      ++m_Bits;
    }
    m_Slots.assign(size_t{ 1 } << m_Bits, Slot{});
    m_Count = 0;
  }

  /** The index stored for `key`, after storing `index` if there was none. */
  uint32_t
  Insert(uint64_t key, uint32_t index)
  {
    return InsertLazily(key, [index] { return index; });
  }

  /** The same, but `makeIndex()` is called only for a new key. */
  template <typename TMakeIndex>
  uint32_t
  InsertLazily(uint64_t key, TMakeIndex && makeIndex)
  {
    Slot & slot = Find(key);
    if (slot.index != Absent)
    {
      return slot.index;
    }
    const uint32_t index = makeIndex();
    slot = { key, index };
    if (++m_Count > Capacity())
    {
      Grow();
    }
    return index;
  }

  /** Speeds up an Insert() of this key that is soon to come. */
  void
  Expect(uint64_t key) const
  {
    Prefetch(&m_Slots[HomeOf(key)]);
  }

private:
  static constexpr int InitialBits = 8;

  /** A collision costs a mispredicted branch at each search for that key, so a table that fits a cache is kept emptier.
   */
  size_t
  Capacity() const
  {
    constexpr int CachedBits = 13;
    return size_t{ 1 } << (m_Bits - (m_Bits <= CachedBits ? 2 : 1));
  }

  struct Slot
  {
    uint64_t key{};
    uint32_t index{ Absent };
  };

  size_t
  HomeOf(uint64_t key) const
  {
    constexpr uint64_t GoldenRatio = 0x9E3779B97F4A7C15;
    return ((key ^ key >> 29) * GoldenRatio) >> (64 - m_Bits);
  }

  Slot &
  Find(uint64_t key)
  {
    size_t position = HomeOf(key);
    while (m_Slots[position].index != Absent && m_Slots[position].key != key)
    {
      position = (position + 1) & (m_Slots.size() - 1);
    }
    return m_Slots[position];
  }

  void
  Grow()
  {
    const std::vector<Slot> old = std::exchange(m_Slots, {});
    m_Slots.assign(size_t{ 1 } << ++m_Bits, Slot{});
    for (const Slot & slot : old)
    {
      if (slot.index != Absent)
      {
        Find(slot.key) = slot;
      }
    }
  }

  int               m_Bits{ InitialBits };
  size_t            m_Count{};
  std::vector<Slot> m_Slots{ size_t{ 1 } << InitialBits };
};
} // namespace itk::icseg

#endif
