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
#ifndef icsegText_h
#define icsegText_h

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace itk::icseg::command
{
/** Without the blanks, line ends and zero bytes around it. */
std::string
Trimmed(const std::string & text);

/** Changes ASCII letters only, whatever the locale. */
std::string
Lowered(std::string text);

bool
StartsWith(const std::string & text, const std::string & start);

bool
IsUtf8(const std::string & text);

/** With each occurrence replaced. */
std::string
Replaced(std::string text, const std::string & from, const std::string & to);

std::string
Joined(const std::vector<std::string> & words, const std::string & separator);

/** The parts between any of the separators, without empty ones. */
std::vector<std::string>
Words(const std::string & text, const std::string & separators = " \t\r\n");

/** Nothing unless all of `word` is a number. */
std::optional<double>
NumberIn(const std::string & word);

/** Throws an Error, which calls the text `name`, if a word is not a number. */
std::vector<double>
NumbersIn(const std::string & text, const std::string & name, const std::string & separators = " \t\r\n");

/** Throws likewise unless `number` is whole and in the range. */
int64_t
WholeNumber(double number, const std::string & name, int64_t lowest, int64_t highest = int64_t{ 1 } << 53);

int64_t
WholeNumberIn(const std::string & text, const std::string & name, int64_t lowest, int64_t highest = int64_t{ 1 } << 53);
} // namespace itk::icseg::command

#endif
