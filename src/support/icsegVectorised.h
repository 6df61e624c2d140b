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
