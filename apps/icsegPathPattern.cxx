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
#include "icsegPathPattern.h"

#include "common/icsegText.h"

#include <algorithm>
#include <filesystem>
#include <regex>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

const std::vector<std::string> &
FolderListings::Of(const std::string & folder)
{
  const auto [listing, isNew] = m_Names.try_emplace(folder);
  if (isNew)
  {
    std::error_code error;
    for (const auto & entry : fs::directory_iterator(folder.empty() ? "." : folder, error))
    {
      listing->second.push_back(entry.path().filename().string());
    }
    std::sort(listing->second.begin(), listing->second.end());
  }
  return listing->second;
}

PathPattern::PathPattern(const std::string & text)
{
  static const std::regex token(R"(\{(\w*)\}|\*|/|[^*/][^{*/]{0,255})");
  for (auto match = std::sregex_iterator(text.begin(), text.end(), token); match != std::sregex_iterator(); ++match)
  {
    const std::string whole = match->str();
    m_Tokens.push_back((*match)[1].matched ? Token{ Token::Name, match->str(1) }
                                           : Token{ whole == "*"   ? Token::Star
                                                    : whole == "/" ? Token::Slash
                                                                   : Token::Text,
                                                    whole });
  }
}

bool
PathPattern::HasWildcards() const
{
  return std::any_of(m_Tokens.begin(), m_Tokens.end(), [](const Token & token) {
    return token.kind == Token::Name || token.kind == Token::Star;
  });
}

std::vector<std::string>
PathPattern::Names() const
{
  std::vector<std::string> names;
  for (const Token & token : m_Tokens)
  {
    if (token.kind == Token::Name && std::count(names.begin(), names.end(), token.text) == 0)
    {
      names.push_back(token.text);
    }
  }
  return names;
}

std::string
PathPattern::Filled(const Values & values) const
{
  std::string path;
  for (const Token & token : m_Tokens)
  {
    path += token.kind == Token::Name ? values.at(token.text) : token.text;
  }
  return path;
}

/** Goes through the tokens depth first. */
struct PathPattern::Search
{
  /** The token's text, unless it is still open. */
  const std::string *
  TextOf(size_t index) const
  {
    const Token & token = tokens[index];
    const auto    value = values.find(token.text);
    return token.kind == Token::Star   ? nullptr
           : token.kind != Token::Name ? &token.text
           : value == values.end()     ? nullptr
                                       : &value->second;
  }

  /** `path` has been matched by the tokens before `index`. */
  void
  Descend(size_t index, std::string path)
  {
    for (; index < tokens.size() && TextOf(index) != nullptr; ++index)
    {
      path += *TextOf(index);
    }
    if (index == tokens.size())
    {
      if (std::error_code error; fs::exists(fs::symlink_status(path, error)))
      {
        matches.try_emplace(path, values);
      }
      return;
    }
    const std::string                folder = path.substr(0, path.rfind('/') + 1);
    const std::string                start = path.substr(folder.size());
    const std::vector<std::string> & names = listings.Of(folder);
    for (auto name = std::lower_bound(names.begin(), names.end(), start);
         name != names.end() && StartsWith(*name, start);
         ++name)
    {
      if (!start.empty() || name->front() != '.')
      {
        MatchName(index, folder + *name, path.size());
      }
    }
  }

  /** The same, where only the first `matched` characters of the path have been. */
  void
  MatchName(size_t index, const std::string & path, size_t matched)
  {
    if (index == tokens.size() || tokens[index].kind == Token::Slash)
    {
      if (matched == path.size())
      {
        Descend(index, path);
      }
    }
    else if (const std::string * text = TextOf(index))
    {
      if (path.compare(matched, text->size(), *text) == 0)
      {
        MatchName(index + 1, path, matched + text->size());
      }
    }
    else if (tokens[index].kind == Token::Star)
    {
      for (size_t end = matched; end <= path.size(); ++end)
      {
        MatchName(index + 1, path, end);
      }
    }
    else
    {
      for (size_t end = matched + 1; end <= path.size(); ++end)
      {
        values[tokens[index].text] = path.substr(matched, end - matched);
        MatchName(index + 1, path, end);
      }
      values.erase(tokens[index].text);
    }
  }

  const std::vector<Token> &    tokens;
  FolderListings &              listings;
  Values                        values;
  std::map<std::string, Values> matches{};
};

std::map<std::string, PathPattern::Values>
PathPattern::Matches(const Values & known, FolderListings & listings) const
{
  Search search{ m_Tokens, listings, known };
  search.Descend(0, "");
  return std::move(search.matches);
}
} // namespace itk::icseg::command
