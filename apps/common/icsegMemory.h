#ifndef icsegMemory_h
#define icsegMemory_h

#include <cstdint>
#include <future>
#include <memory>

namespace itk::icseg::command
{
/** Uninitialised memory for pixels. Throws an Error, before taking any, if it is more than the machine has. */
std::shared_ptr<char>
AllocatePixels(uint64_t bytes);

/** Takes the page faults of fresh memory on another thread, while this one fills it. The result's destructor waits. */
std::future<void>
MapAhead(char * bytes, uint64_t count);
} // namespace itk::icseg::command

#endif
