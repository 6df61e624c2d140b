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
#ifndef icsegVectorised_h
#define icsegVectorised_h

#include <cstdint> // Defines __GLIBC__, where that is the C library.

// Compiles a per-pixel loop for AVX2 and AVX-512 as well, and lets the loader choose. Such loops hold no sums across
// pixels and contraction is off, so every version rounds alike. The thread sanitiser cannot run the loader's resolvers.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) &&                           \
  !defined(__SANITIZE_THREAD__) && !defined(ICSEG_NO_DISPATCH)
#  define ICSEG_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#  define ICSEG_VECTORISED
#endif

#endif
