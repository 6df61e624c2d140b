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
