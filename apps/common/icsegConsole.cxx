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
#include "common/icsegConsole.h"

#include <algorithm>

#include <fcntl.h>
#include <unistd.h>

namespace itk::icseg::command
{
Console::Console(bool quiet)
  : m_Quiet(quiet)
  , m_Stream(dup(STDERR_FILENO))
{
  if (const int nowhere = open("/dev/null", O_WRONLY); nowhere >= 0)
  {
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
  }
}

Console::~Console()
{
  dup2(m_Stream, STDERR_FILENO);
  close(m_Stream);
}

void
Console::Notice(const std::string & message)
{
  if (!m_Quiet)
  {
    Failure(message);
  }
}

void
Console::Failure(const std::string & message)
{
  // File names and DICOM descriptions may hold line breaks or terminal escapes.
  std::string line = message;
  std::replace_if(
    line.begin(), line.end(), [](unsigned char letter) { return letter < ' ' || letter == '\x7F'; }, ' ');
  Write((m_Percent >= 0 ? "\r\033[Kicseg: " : "icseg: ") + line + '\n');
  m_Percent = -1;
}

void
Console::Progress(double fraction)
{
  constexpr int Width = 40;
  const auto    percent = static_cast<int>(100 * fraction);
  if (!m_Quiet && percent != m_Percent && isatty(m_Stream) != 0)
  {
    m_Percent = percent;
    const int filled = Width * percent / 100;
    Write("\r[" + std::string(filled, '#') + std::string(Width - filled, ' ') + "] " + std::to_string(percent) + '%');
  }
}

void
Console::Write(const std::string & text) const
{
  [[maybe_unused]] const auto written = write(m_Stream, text.data(), text.size());
}
} // namespace itk::icseg::command
