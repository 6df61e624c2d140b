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
#include "common/icsegText.h"

#include "icsegSegmentation.h"

#include <nlohmann/json.hpp>

#include <charconv>
#include <cmath>
#include <sstream>

namespace itk::icseg::command
{
std::string
Trimmed(const std::string & text)
{
  const std::string blanks(" \t\r\n\0", 5);
  const size_t      first = text.find_first_not_of(blanks);
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string
Lowered(std::string text)
{
  for (char & letter : text)
  {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return text;
}

bool
StartsWith(const std::string & text, const std::string & start)
{
  return text.compare(0, start.size(), start) == 0;
}

bool
IsUtf8(const std::string & text)
{
  // The one writer drops what is not UTF-8, and the other marks it.
  const nlohmann::json value = text;
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::ignore) ==
         value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string
Replaced(std::string text, const std::string & from, const std::string & to)
{
  for (size_t place = text.find(from); place != std::string::npos; place = text.find(from, place + to.size()))
  {
    text.replace(place, from.size(), to);
  }
  return text;
}

std::string
Joined(const std::vector<std::string> & words, const std::string & separator)
{
  std::string text;
  for (const std::string & word : words)
  {
    text += (&word == words.data() ? "" : separator) + word;
  }
  return text;
}

std::vector<std::string>
Words(const std::string & text, const std::string & separators)
{
  std::vector<std::string> words;
  for (size_t begin = text.find_first_not_of(separators); begin != std::string::npos;)
  {
    const size_t end = text.find_first_of(separators, begin);
    words.push_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return words;
}

std::optional<double>
NumberIn(const std::string & word)
{
  const std::string text = Trimmed(word);
  const char *      end = text.data() + text.size();
  double            number = 0.0;
  const auto        result = std::from_chars(text.data() + int{ StartsWith(text, "+") }, end, number);
  return result.ec == std::errc() && result.ptr == end ? std::optional(number) : std::nullopt;
}

std::vector<double>
NumbersIn(const std::string & text, const std::string & name, const std::string & separators)
{
  constexpr size_t    LongestQuote = 40;
  std::vector<double> numbers;
  for (const std::string & word : Words(text, separators))
  {
    const std::optional<double> number = NumberIn(word);
    if (!number)
    {
      throw Error(std::string("the header's ")
                    .append(name)
                    .append(" has '")
                    .append(word, 0, LongestQuote)
                    .append("' where a number should be."));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

int64_t
WholeNumber(double number, const std::string & name, int64_t lowest, int64_t highest)
{
  if (number != std::floor(number) || number < static_cast<double>(lowest) || number > static_cast<double>(highest))
  {
    std::ostringstream message;
    message << "the header's " << name << " is " << number << ", which is not a whole number from " << lowest
            << " to the limit of " << highest << '.';
    throw Error(message.str());
  }
  return static_cast<int64_t>(number);
}

int64_t
WholeNumberIn(const std::string & text, const std::string & name, int64_t lowest, int64_t highest)
{
  const std::vector<double> numbers = NumbersIn(text, name);
  if (numbers.size() != 1)
  {
    throw Error("the header must give one number as its " + name + '.');
  }
  return WholeNumber(numbers.front(), name, lowest, highest);
}
} // namespace itk::icseg::command
