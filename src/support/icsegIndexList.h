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
#ifndef icsegIndexList_h
#define icsegIndexList_h

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace itk::icseg
{
/** A list of indices that can be added to without a branch.
 *
 * Whether a pixel of a real scan passes a test is close to random, and a mispredicted branch costs more than the test.
 */
class IndexList
{
public:
  /** Empties the list, and makes room for `capacity` indices. It never grows by itself. */
  void
  Reset(size_t capacity)
  {
    m_Indices.resize(std::max(m_Indices.size(), capacity + Batch));
    m_Size = 0;
  }

  void
  AddIf(bool condition, int index)
  {
    m_Indices[m_Size] = index;
    m_Size += condition;
  }

  /** Adds the indices from `begin` up to `end` that pass a test, which should be one that the compiler can vectorise.
   */
  template <typename TPredicate>
  void
  AddWhere(int begin, int end, TPredicate predicate)
  {
    std::array<uint8_t, Block + Batch> flags;
    for (; begin < end; begin += Block)
    {
      const int count = std::min(end - begin, Block);
      for (int place = 0; place < count; ++place)
      {
        flags[place] = predicate(begin + place);
      }
      std::fill_n(&flags[count], Batch, 0);
      AddFlagged(flags.data(), count, begin);
    }
  }

  /** Becomes the entries of `source` that pass a test. The source may be this list. */
  template <typename TPredicate>
  void
  Select(const IndexList & source, TPredicate && predicate)
  {
    const size_t count = source.size();
    Reset(count);
    int * const kept = m_Indices.data();
    size_t      size = 0;
    for (size_t begin = 0; begin < count; begin += Block)
    {
      // A store whose place hangs on a slow test holds up the processor, so the tests come first.
      const int * const       candidates = source.begin() + begin;
      const size_t            length = std::min<size_t>(count - begin, Block);
      std::array<bool, Block> passes;
      std::transform(candidates, candidates + length, passes.begin(), predicate);
      for (size_t place = 0; place < length; ++place)
      {
        kept[size] = candidates[place];
        size += passes[place];
      }
    }
    m_Size = size;
  }

  template <typename TPredicate>
  void
  KeepIf(TPredicate && predicate)
  {
    Select(*this, predicate);
  }

  void
  clear()
  {
    m_Size = 0;
  }
  size_t
  size() const
  {
    return m_Size;
  }
  bool
  empty() const
  {
    return m_Size == 0;
  }
  int
  operator[](size_t place) const
  {
    return m_Indices[place];
  }
  const int *
  begin() const
  {
    return m_Indices.data();
  }
  const int *
  end() const
  {
    return m_Indices.data() + m_Size;
  }

private:
  static constexpr int Batch = 8;
  static constexpr int Block = 512;

  /** The flags are 0 or 1, and a batch of zeros follows them. */
  void
  AddFlagged(const uint8_t * flags, int count, int first);

  std::vector<int> m_Indices;
  size_t           m_Size{};
};
} // namespace itk::icseg

#endif
