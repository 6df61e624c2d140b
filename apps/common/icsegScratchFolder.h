#ifndef icsegScratchFolder_h
#define icsegScratchFolder_h

#include "common/icsegFormats.h"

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

/** Makes Ctrl-C and the like remove every scratch folder before they end the process. */
void
CleanUpOnSignals();

/** Such a signal waits for as long as this lives. Only the main thread may make one, and only one at a time. */
class SignalDeferral
{
public:
  SignalDeferral();
  ~SignalDeferral();
  SignalDeferral(const SignalDeferral &) = delete;
  SignalDeferral &
  operator=(const SignalDeferral &) = delete;
};
} // namespace itk::icseg::command

#endif
