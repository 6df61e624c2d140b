#ifndef icsegAllocator_h
#define icsegAllocator_h

namespace itk::icseg::command
{
/** Lets the allocator reuse the few megabytes that each tile frees, and not give them back to the system each time. */
void
KeepFreedMemory();
} // namespace itk::icseg::command

#endif
