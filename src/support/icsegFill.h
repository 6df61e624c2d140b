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
#ifndef icsegFill_h
#define icsegFill_h

#include <algorithm>
#include <cstdint>

namespace itk::icseg
{
constexpr int FillBatch = 32;

/** Writes whole batches, and so up to one batch too many. Where the next run overwrites that surplus, this spares the
 * branch on each run's length, which could not be predicted. */
template <typename T>
void
FillInBatches(T * begin, const T * end, T value)
{
  do
  {
    begin = std::fill_n(begin, FillBatch * sizeof(uint16_t) / sizeof(T), value);
  } while (begin < end);
}
} // namespace itk::icseg

#endif
