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
