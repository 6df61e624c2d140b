#include "common/icsegScratchFolder.h"

#include <csignal>
#include <set>
#include <thread>

#include <unistd.h>

namespace itk::icseg::command
{
namespace
{
struct Registry
{
  std::mutex     mutex;
  std::set<Path> folders;
};

/** Never destroyed, since a signal may arrive while the process exits. */
Registry &
TheRegistry()
{
  static auto * const registry = new Registry;
  return *registry;
}

void
Remove(const Path & folder)
{
  // A writer that is still running may add a file in the meantime.
  constexpr int   Attempts = 3;
  std::error_code error;
  for (int attempt = 0; attempt < Attempts && std::filesystem::exists(folder, error); ++attempt)
  {
    std::filesystem::remove_all(folder, error);
  }
}
} // namespace

ScratchFolder::ScratchFolder(const Path & parent)
{
  const auto  lock = DeferSignals();
  std::string name = (parent / ".icseg-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr)
  {
    throw std::system_error(errno, std::generic_category());
  }
  m_Path = name;
  TheRegistry().folders.insert(m_Path);
}

ScratchFolder::~ScratchFolder()
{
  const auto lock = DeferSignals();
  Remove(m_Path);
  TheRegistry().folders.erase(m_Path);
}

void
CleanUpOnSignals()
{
  // These then show up as failed writes.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);

  sigset_t signals;
  sigemptyset(&signals);
  // Every signal that ends a process at the wish of a user or a batch system.
  for (const int number : { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGVTALRM, SIGUSR1, SIGUSR2 })
  {
    // A signal that the caller ignores, as nohup does, stays ignored.
    struct sigaction action = {};
    if (sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
    {
      sigaddset(&signals, number);
    }
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals] {
    int number = 0;
    sigwait(&signals, &number);
    const auto lock = DeferSignals();
    for (const Path & folder : TheRegistry().folders)
    {
      Remove(folder);
    }
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(number);
  }).detach();
}

std::unique_lock<std::mutex>
DeferSignals()
{
  return std::unique_lock(TheRegistry().mutex);
}
} // namespace itk::icseg::command
