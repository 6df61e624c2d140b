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
#ifndef icsegPrefetch_h
#define icsegPrefetch_h

#include <cstdint>

namespace itk::icseg
{
/** Asks the processor to bring a value into its cache, so that several can be on their way at once. */
inline void
Prefetch([[maybe_unused]] const void * value)
{
#ifdef __GNUC__
  __builtin_prefetch(value);
#endif
}

template <typename T>
void
Prefetch(const T * values, int64_t count)
{
  constexpr int64_t PerCacheLine = 64 / sizeof(T);
  for (int64_t index = 0; index < count; index += PerCacheLine)
  {
    Prefetch(values + index);
  }
  Prefetch(values + count - 1);
}
} // namespace itk::icseg

#endif
