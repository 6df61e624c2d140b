#include "common/icsegAllocator.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

#ifdef __GLIBC__
#  include <malloc.h>
#  include <sys/mman.h>

/** Asks for huge pages under large arrays. Pixels and graphs are filled by one thread, while the others wait, and a
 * fault for each small page would take a good part of that time. */
void *
operator new(size_t size)
{
  constexpr size_t HugePage = 2 << 20;
  void * const     memory = std::malloc(std::max<size_t>(size, 1));
  if (memory == nullptr)
  {
    throw std::bad_alloc();
  }
  if (void * first = memory; std::align(HugePage, HugePage, first, size) != nullptr)
  {
    madvise(first, size / HugePage * HugePage, MADV_HUGEPAGE);
  }
  return memory;
}

void
operator delete(void * memory) noexcept
{
  std::free(memory);
}

void
operator delete(void * memory, size_t /*size*/) noexcept
{
  std::free(memory);
}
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
