#ifndef icsegIndexList_h
#define icsegIndexList_h

#include <algorithm>
#include <utility>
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
    m_Indices.resize(std::max(m_Indices.size(), capacity + 1));
    m_Size = 0;
  }

  void
  AddIf(bool condition, int index)
  {
    m_Indices[m_Size] = index;
    m_Size += condition;
  }

  template <typename TPredicate>
  void
  KeepIf(TPredicate && predicate)
  {
    const size_t count = std::exchange(m_Size, 0);
    for (size_t place = 0; place < count; ++place)
    {
      AddIf(predicate(m_Indices[place]), m_Indices[place]);
    }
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
  std::vector<int> m_Indices;
  size_t           m_Size{};
};
} // namespace itk::icseg

#endif
