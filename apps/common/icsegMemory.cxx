#include "common/icsegMemory.h"

#include "icsegSegmentation.h"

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
} // namespace itk::icseg::command
