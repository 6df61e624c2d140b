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
#include "common/icsegAllocator.h"

#include <cstdlib> // Defines __GLIBC__, where that is the C library.

#ifdef __GLIBC__
#  include <malloc.h>
#endif

namespace itk::icseg::command
{
void
KeepFreedMemory()
{
#ifdef __GLIBC__
  constexpr int LargestKept = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, LargestKept);
  mallopt(M_TRIM_THRESHOLD, LargestKept);
#endif
}
} // namespace itk::icseg::command
