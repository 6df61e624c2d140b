#ifndef icsegMemory_h
#define icsegMemory_h

#include <cstdint>
#include <memory>

namespace itk::icseg::command
{
/** Uninitialised memory for pixels. Throws an Error, before taking any, if it is more than the machine has. */
std::shared_ptr<char>
AllocatePixels(uint64_t bytes);
} // namespace itk::icseg::command

#endif
