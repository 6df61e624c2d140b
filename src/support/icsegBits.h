#ifndef icsegBits_h
#define icsegBits_h

#include <cstdint>
#include <cstring>
#include <type_traits>

namespace itk::icseg
{
/** The bits of a float or double, as an integer of the same size. Positive numbers order as their bits do. */
template <typename T>
auto
BitsOf(T value)
{
  std::conditional_t<sizeof(T) == sizeof(uint32_t), uint32_t, uint64_t> bits = 0;
  static_assert(sizeof(bits) == sizeof(value));
  std::memcpy(&bits, &value, sizeof(bits));
  return bits;
}
} // namespace itk::icseg

#endif
