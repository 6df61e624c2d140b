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
