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
#ifndef icsegPathPattern_h
#define icsegPathPattern_h

#include <map>
#include <string>
#include <vector>

namespace itk::icseg::command
{
/** The names in folders, each of which is listed once however many patterns look into it. */
class FolderListings
{
public:
  /** Sorted. None if the folder cannot be read. */
  const std::vector<std::string> &
  Of(const std::string & folder);

private:
  std::map<std::string, std::vector<std::string>> m_Names;
};

/** A path with {}, {name} and *. As in a shell, each stays within one name and passes over hidden files. */
class PathPattern
{
public:
  using Values = std::map<std::string, std::string>; ///< By name. That of {} is empty.

  explicit PathPattern(const std::string & text);

  bool
  HasWildcards() const;

  /** In the order in which they first appear. */
  std::vector<std::string>
  Names() const;

  /** The path, given a value for each name. */
  std::string
  Filled(const Values & values) const;

  /** The paths that exist and match, with all their values. Where there is a choice, earlier names take less. */
  std::map<std::string, Values>
  Matches(const Values & known, FolderListings & listings) const;

private:
  struct Token
  {
    enum Kind
    {
      Text,
      Name,
      Star,
      Slash
    };
    Kind        kind;
    std::string text;
  };

  struct Search;

  std::vector<Token> m_Tokens;
};
} // namespace itk::icseg::command

#endif
