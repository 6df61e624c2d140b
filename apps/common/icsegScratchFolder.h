#ifndef icsegScratchFolder_h
#define icsegScratchFolder_h

#include "common/icsegFormats.h"

#include <mutex>

namespace itk::icseg::command
{
/** A new folder that is removed, with its contents, along with this object. */
class ScratchFolder
{
public:
  /** Throws a std::system_error if `parent` cannot be written to. */
  explicit ScratchFolder(const Path & parent);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &
  operator=(const ScratchFolder &) = delete;

  const Path &
  GetPath() const
  {
    return m_Path;
  }

private:
  Path m_Path;
};

/** Makes Ctrl-C and the like remove every scratch folder before they end the process. Call it before any thread starts.
 */
void
CleanUpOnSignals();

/** Such a signal waits for as long as the result lives. */
std::unique_lock<std::mutex>
DeferSignals();
} // namespace itk::icseg::command

#endif
