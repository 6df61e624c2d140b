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
#ifndef icsegChildProcess_h
#define icsegChildProcess_h

#include <functional>
#include <optional>
#include <string>

namespace itk::icseg::command
{
/** Runs an action in a process of its own, for libraries that abort on damaged files or when memory runs out. Returns
 * the message of what it threw, which is empty if it threw nothing, or no text at all if the process died. */
std::optional<std::string>
RunInChildProcess(const std::function<void()> & action);
} // namespace itk::icseg::command

#endif
