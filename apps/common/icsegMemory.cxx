#include "common/icsegMemory.h"

#include "icsegSegmentation.h"

#include <sys/mman.h>
#include <unistd.h>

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
  return { static_cast<char *>(::operator new(bytes)), [](char * pixels) { ::operator delete(pixels); } };
}

std::future<void>
MapAhead([[maybe_unused]] char * bytes, [[maybe_unused]] uint64_t count)
{
#ifdef MADV_POPULATE_WRITE
  constexpr size_t WorthAThread = 1 << 20;
  const auto       page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  if (void * first = bytes; std::align(page, WorthAThread, first, count) != nullptr)
  {
    return std::async(std::launch::async | std::launch::deferred,
                      [=] { madvise(first, count / page * page, MADV_POPULATE_WRITE); });
  }
#endif
  return {};
}
} // namespace itk::icseg::command
