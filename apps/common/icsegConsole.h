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
#ifndef icsegConsole_h
#define icsegConsole_h

#include <string>

namespace itk::icseg::command
{
/** All that the command says, on standard error.
 *
 * The file libraries print complaints of their own, so while this object lives it keeps the stream to itself. */
class Console
{
public:
  explicit Console(bool quiet);
  ~Console();
  Console(const Console &) = delete;
  Console &
  operator=(const Console &) = delete;

  void
  Notice(const std::string & message);

  /** Printed even when quiet. */
  void
  Failure(const std::string & message);

  /** Draws a bar, on a terminal only. */
  void
  Progress(double fraction);

private:
  void
  Write(const std::string & text) const;

  bool m_Quiet;
  int  m_Stream;
  int  m_Percent{ -1 };
};
} // namespace itk::icseg::command

#endif
