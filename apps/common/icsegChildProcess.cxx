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
#include "common/icsegChildProcess.h"

#include "common/icsegFormats.h"

#include <csignal>
#include <sys/wait.h>
#include <unistd.h>

namespace itk::icseg::command
{
std::optional<std::string>
RunInChildProcess(const std::function<void()> & action)
{
  std::array<int, 2> ends{};
  const pid_t        child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0)
  {
    throw Error("no further process can be started: " + std::generic_category().message(errno));
  }
  if (child == 0)
  {
    std::signal(SIGABRT, SIG_DFL);
    try
    {
      action();
    }
    catch (const std::exception & exception)
    {
      const std::string cause = CauseOf(exception);
      _exit(write(ends[1], cause.data(), cause.size()) < 0 ? 1 : 0);
    }
    catch (...)
    {
      _exit(1);
    }
    _exit(0);
  }
  close(ends[1]);
  std::string           cause;
  std::array<char, 256> part{};
  for (ssize_t count = 0; (count = read(ends[0], part.data(), part.size())) > 0;)
  {
    cause.append(part.data(), count);
  }
  close(ends[0]);
  int status = 0;
  return waitpid(child, &status, 0) != child || status == 0 ? std::optional(cause) : std::nullopt;
}
} // namespace itk::icseg::command
