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
#include "support/icsegIndexList.h"

#include "support/icsegVectorised.h"

#include <cstring>

namespace itk::icseg
{
namespace
{
constexpr int Bits = 8;

/** For each byte, the places of the bits that are set, and their number. */
struct SetBits
{
  alignas(32) std::array<std::array<int, Bits>, 1 << Bits> places{};
  std::array<uint8_t, 1 << Bits> counts{};
};

constexpr SetBits Table = [] {
  SetBits table;
  for (size_t byte = 0; byte < table.counts.size(); ++byte)
  {
    for (int bit = 0; bit < Bits; ++bit)
    {
      if ((byte >> bit & 1) != 0)
      {
        table.places[byte][table.counts[byte]++] = bit;
      }
    }
  }
  return table;
}();

template <typename TBytes>
uint64_t
WordAt(const TBytes * bytes)
{
  uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof(word));
  return word;
}

/** The product gathers the flags in its top byte. The factor is read as they are, so byte order does not matter. */
uint8_t
Pack(const uint8_t * flags)
{
  constexpr std::array<uint8_t, Bits> Factor{ 128, 64, 32, 16, 8, 4, 2, 1 };
  return static_cast<uint8_t>(WordAt(flags) * WordAt(&Factor) >> (64 - Bits));
}

ICSEG_VECTORISED int *
WriteFlagged(const uint8_t * flags, int count, int first, int * __restrict next)
{
  for (int place = 0; place < count; place += Bits)
  {
    // A whole batch is written, and the next one overwrites the surplus.
    const uint8_t byte = Pack(flags + place);
    for (int bit = 0; bit < Bits; ++bit)
    {
      next[bit] = Table.places[byte][bit] + first + place;
    }
    next += Table.counts[byte];
  }
  return next;
}
} // namespace

void
IndexList::AddFlagged(const uint8_t * flags, int count, int first)
{
  static_assert(Batch == Bits);
  m_Size = static_cast<size_t>(WriteFlagged(flags, count, first, m_Indices.data() + m_Size) - m_Indices.data());
}
} // namespace itk::icseg
