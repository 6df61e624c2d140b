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
#ifndef icsegTextHeader_h
#define icsegTextHeader_h

#include "common/icsegFormats.h"

#include <fstream>
#include <map>

namespace itk::icseg::command
{
/** The lines and fields of a header that a text editor may have touched. */
class TextHeader
{
public:
  explicit TextHeader(const Path & path);

  /** Trimmed, and without a byte-order mark. Nothing at the end of the file. */
  std::optional<std::string>
  NextLine();

  /** Of the byte after the last line. */
  uint64_t
  Position() const
  {
    return m_Position;
  }

  /** Throws an Error if the field has been given another value. */
  void
  Set(const std::string & key, const std::string & value);

  /** The first of the keys that the header has, or else the last. */
  std::string
  FirstOf(const std::vector<std::string> & keys) const;

  bool
  Has(const std::string & key) const
  {
    return m_Fields.count(key) > 0;
  }

  /** Empty if it is missing. */
  std::string
  Text(const std::string & key) const;

  /** Throws an Error if it is missing, or does not have `count` numbers. */
  std::vector<double>
  Numbers(const std::string & key, size_t count) const;

  int64_t
  Whole(const std::string & key, int64_t fallback, int64_t lowest, int64_t highest = int64_t{ 1 } << 53) const;

  /** The file names on the remaining lines. */
  std::vector<std::string>
  RemainingLines();

private:
  std::ifstream                      m_File;
  uint64_t                           m_Position{};
  std::map<std::string, std::string> m_Fields;
};

/** The names that "slice%03d.raw first last step" stands for, or nothing if the text is not of that form. */
std::optional<std::vector<std::string>>
NumberedNames(const std::string & text);
} // namespace itk::icseg::command

#endif
