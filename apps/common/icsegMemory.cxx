#include "common/icsegMemory.h"

#include "icsegSegmentation.h"

#include <cstdlib>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __GLIBC__
#  include <malloc.h>
#endif

namespace itk::icseg::command
{
std::shared_ptr<char>
AllocatePixels(uint64_t bytes)
{
  if (bytes / static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) > static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)))
  {
    throw Error("the pixels need " + std::to_string(bytes >> 20) +
                " MiB at once, which is more than this computer has. Uncompressed MetaImage (.mha) can be streamed.");
  }
  // Reading and writing run on one thread, and would spend much of their time on faults of small pages.
  constexpr uint64_t HugePage = 2 << 20;
  const auto         alignment = std::align_val_t{ bytes < HugePage ? alignof(std::max_align_t) : HugePage };
  void * pixels = ::operator new(bytes, alignment);
#ifdef MADV_HUGEPAGE
  madvise(pixels, bytes / HugePage * HugePage, MADV_HUGEPAGE);
#endif
  return { static_cast<char *>(pixels), [alignment](char * memory) { ::operator delete(memory, alignment); } };
}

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
