#ifndef icsegPixelList_h
#define icsegPixelList_h

#include <algorithm>
#include <utility>
#include <vector>

namespace itk::icseg
{
/** Indices of a tile's pixels, in a list that can be added to without a branch.
 *
 * Whether a pixel of a real scan passes a test is close to random, and a mispredicted branch costs more than the test.
 */
class PixelList
{
public:
  /** Empties the list, and makes room for `capacity` pixels. It never grows by itself. */
  void
  Reset(size_t capacity)
  {
    m_Pixels.resize(std::max(m_Pixels.size(), capacity + 1));
    m_Size = 0;
  }

  void
  AddIf(bool condition, int pixel)
  {
    m_Pixels[m_Size] = pixel;
    m_Size += condition;
  }

  template <typename TPredicate>
  void
  KeepIf(TPredicate && predicate)
  {
    const size_t count = std::exchange(m_Size, 0);
    for (size_t index = 0; index < count; ++index)
    {
      AddIf(predicate(m_Pixels[index]), m_Pixels[index]);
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
  operator[](size_t index) const
  {
    return m_Pixels[index];
  }
  const int *
  begin() const
  {
    return m_Pixels.data();
  }
  const int *
  end() const
  {
    return m_Pixels.data() + m_Size;
  }

private:
  std::vector<int> m_Pixels;
  size_t           m_Size{};
};
} // namespace itk::icseg

#endif
