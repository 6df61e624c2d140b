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
#include "input/icsegTextHeader.h"

#include "common/icsegText.h"

namespace itk::icseg::command
{
namespace
{
constexpr size_t  LongestLine = size_t{ 1 } << 24;
constexpr int64_t MostDataFiles = 1000000;
} // namespace

TextHeader::TextHeader(const Path & path)
  : m_File(path, std::ios::binary)
{}

std::optional<std::string>
TextHeader::NextLine()
{
  const uint64_t start = m_Position;
  std::string    line;
  for (char letter = 0; m_File.get(letter) && (++m_Position, letter != '\n');)
  {
    line += letter;
    if (line.size() > LongestLine)
    {
      throw Error("the header is not text, or a line of it is past the limit of 16 MiB.");
    }
  }
  if (start == 0 && (StartsWith(line, "\xFF\xFE") || StartsWith(line, "\xFE\xFF") || line.find('\0') < 2))
  {
    throw Error("the header is in UTF-16, or is not text. Save it as UTF-8.");
  }
  line = Trimmed(line.substr(start == 0 && StartsWith(line, "\xEF\xBB\xBF") ? 3 : 0));
  if (line.find('\r') != std::string::npos && start == 0)
  {
    throw Error("the header's lines end in carriage returns alone. Save it with line feeds.");
  }
  return m_Position == start ? std::nullopt : std::optional(line);
}

void
TextHeader::Set(const std::string & key, const std::string & value)
{
  if (m_Fields.emplace(key, value).first->second != value)
  {
    throw Error("the header gives two values for " + key + '.');
  }
}

std::string
TextHeader::FirstOf(const std::vector<std::string> & keys) const
{
  return *std::find_if(keys.begin(), keys.end() - 1, [this](const std::string & key) { return Has(key); });
}

std::string
TextHeader::Text(const std::string & key) const
{
  return Has(key) ? m_Fields.at(key) : "";
}

std::vector<double>
TextHeader::Numbers(const std::string & key, size_t count) const
{
  std::vector<double> numbers = NumbersIn(Text(key), key);
  if (numbers.size() != count)
  {
    throw Error(Has(key) ? "the header's " + key + " has " + std::to_string(numbers.size()) +
                             " numbers where it needs " + std::to_string(count) + '.'
                         : "the header is truncated or incomplete: it has no " + key + '.');
  }
  return numbers;
}

int64_t
TextHeader::Whole(const std::string & key, int64_t fallback, int64_t lowest, int64_t highest) const
{
  return Has(key) ? WholeNumberIn(Text(key), key, lowest, highest) : fallback;
}

std::vector<std::string>
TextHeader::RemainingLines()
{
  std::vector<std::string> lines;
  while (const auto line = NextLine())
  {
    if (!line->empty())
    {
      lines.push_back(*line);
    }
  }
  return lines;
}

std::optional<std::vector<std::string>>
NumberedNames(const std::string & text)
{
  const size_t percent = text.find('%');
  const size_t letter = text.find_first_not_of("0123456789", percent + 1);
  if (percent == std::string::npos || letter == std::string::npos ||
      (text[letter] != 'd' && text[letter] != 'i' && text[letter] != 'u'))
  {
    return std::nullopt;
  }
  const size_t                   nameEnd = std::min(text.find_first_of(" \t", letter), text.size());
  const std::vector<std::string> words = Words(text.substr(nameEnd));
  if (words.size() < 2 || !std::all_of(words.begin(), words.end(), NumberIn))
  {
    return std::nullopt;
  }

  constexpr int64_t Largest = INT32_MAX;
  constexpr int64_t Widest = 255;
  const int64_t     first = WholeNumberIn(words[0], "first file number", 0, Largest);
  const int64_t     last = WholeNumberIn(words[1], "last file number", 0, Largest);
  const int64_t step = words.size() > 2 ? WholeNumberIn(words[2], "step between file numbers", -Largest, Largest) : 1;
  const int64_t count = WholeNumber(
    static_cast<double>(step == 0 ? 0 : (last - first) / step + 1), "number of data files", 1, MostDataFiles);
  const auto width = static_cast<size_t>(
    WholeNumberIn('0' + text.substr(percent + 1, letter - percent - 1), "width of file numbers", 0, Widest));
  std::vector<std::string> names;
  for (int64_t index = 0; index < count; ++index)
  {
    std::string number = std::to_string(first + index * step);
    number.insert(0, width - std::min(width, number.size()), text[percent + 1] == '0' ? '0' : ' ');
    names.push_back(text.substr(0, percent) + number + text.substr(letter + 1, nameEnd - letter - 1));
  }
  return names;
}
} // namespace itk::icseg::command
