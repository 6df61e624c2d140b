/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "common/icsegScratchFolder.h"

#include <atomic>
#include <csignal>
#include <set>

#include <sys/wait.h>
#include <unistd.h>

namespace itk::icseg::command
{

namespace
{
/** Any positive state is a signal that waits for a deferral to end. */
enum State : int
{
  Ending = -2,
  Deferring = -1,
  Free = 0
};
std::atomic<int> state{ Free };

/** Changed only under a deferral. Never destroyed, since a signal may arrive while the process exits. */
std::set<Path> & folders = *new std::set<Path>;
const pid_t      ownProcess = getpid();

/** A signal's handler may not allocate, and so cannot list a folder. It may start another program. */
void
RemoveInHandler(const char * folder)
{
  const pid_t child = vfork();
  if (child == 0)
  {
    execl("/bin/rm", "rm", "-rf", "--", folder, nullptr);
    _exit(1);
  }
  waitpid(child, nullptr, 0);
}

void
Handle(int number)
{
  for (int seen = Free; !state.compare_exchange_weak(seen, seen == Free ? Ending : number);)
  {
    if (seen != Free && seen != Deferring)
    {
      return;
    }
  }
  if (state != Ending)
  {
    return;
  }
  // A writer on another thread may add a file in the meantime.
  constexpr int Attempts = 3;
  for (const Path & folder : folders)
  {
    for (int attempt = 0; attempt < Attempts && getpid() == ownProcess && access(folder.c_str(), F_OK) == 0; ++attempt)
    {
      RemoveInHandler(folder.c_str());
    }
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}
} // namespace

ScratchFolder::ScratchFolder(const Path & parent)
{
  const SignalDeferral deferral;
  std::string          name = (parent / ".icseg-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr)
  {
    throw std::system_error(errno, std::generic_category());
  }
  m_Path = name;
  folders.insert(m_Path);
}

ScratchFolder::~ScratchFolder()
{
  const SignalDeferral deferral;
  std::error_code      ignored;
  std::filesystem::remove_all(m_Path, ignored);
  folders.erase(m_Path);
}

void
CleanUpOnSignals()
{
  // These then show up as failed writes.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);

  // Every signal that ends a process at the wish of a user, a batch system or a library that gives up.
  for (const int number : { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGVTALRM, SIGUSR1, SIGUSR2, SIGABRT })
  {
    // A signal that the caller ignores, as nohup does, stays ignored.
    struct sigaction action = {};
    if (sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
    {
      action.sa_handler = Handle;
      action.sa_flags = SA_RESTART;
      sigaction(number, &action, nullptr);
    }
  }
}

SignalDeferral::SignalDeferral()
{
  // If that fails, a handler on another thread is about to end the process.
  for (int seen = Free; !state.compare_exchange_strong(seen, Deferring); seen = Free)
  {
    pause();
  }
}

SignalDeferral::~SignalDeferral()
{
  if (const int waiting = state.exchange(Free); waiting > 0)
  {
    std::raise(waiting);
  }
}

} // namespace itk::icseg::command
