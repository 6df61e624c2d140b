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
#ifndef icsegBits_h
#define icsegBits_h

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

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

/** A logarithm to base 2 that is within 0.01, and the same on every processor. */
inline float
Log2(float value)
{
  constexpr float PerUnit = 1.0F / (1 << 23);
  const auto      bits = static_cast<int32_t>(BitsOf(value));
  const float     fraction = static_cast<float>(bits & ((1 << 23) - 1)) * PerUnit;
  return static_cast<float>(bits) * PerUnit - 127 + 0.346F * fraction * (1 - fraction);
}

/** The lower and the higher. Compilers turn std::minmax into a branch, which mostly cannot be predicted. */
inline std::pair<uint32_t, uint32_t>
Ordered(uint32_t a, uint32_t b)
{
  const uint32_t lower = std::min(a, b);
  return { lower, a ^ b ^ lower };
}

/** Divides by multiplying, which is faster. It is exact for numbers of up to 16 bits. */
class Divisor
{
public:
  explicit Divisor(uint64_t divisor = 1)
    : m_Reciprocal(UINT32_MAX / divisor + 1)
  {}

  uint64_t
  Quotient(uint64_t dividend) const
  {
    return dividend * m_Reciprocal >> 32;
  }

private:
  uint64_t m_Reciprocal; ///< 2^32 over the divisor, rounded up.
};

/** Equal for equal values, and different for different ones. */
template <typename T>
uint64_t
KeyOf(T value)
{
  if constexpr (std::is_integral_v<T>)
  {
    return static_cast<uint64_t>(value);
  }
  else
  {
    const double withoutNegativeZero = static_cast<double>(value) + 0.0;
    return BitsOf(withoutNegativeZero);
  }
}

/** The output function of SplitMix64 (Steele, Lea and Flood, 2014). No two inputs share a result. */
inline uint64_t
Scramble(uint64_t value)
{
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

constexpr float NatsPerBit = 0.693147F;
} // namespace itk::icseg

#endif
