#ifndef icsegMemory_h
#define icsegMemory_h

#include <cstdint>
#include <memory>

namespace itk::icseg::command
{
/** Uninitialised memory for pixels. Throws an Error, before taking any, if it is more than the machine has. */
std::shared_ptr<char>
AllocatePixels(uint64_t bytes);

/** Lets the allocator reuse the few megabytes that each tile frees, and not give them back to the system each time. */
void
KeepFreedMemory();
} // namespace itk::icseg::command

#endif
