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
#ifndef icsegSegmentStyle_h
#define icsegSegmentStyle_h

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace itk::icseg::command
{
using Colour = std::array<double, 3>; ///< Red, green and blue, from 0 to 1.

/** A concept in a terminology such as SNOMED CT. */
struct Code
{
  std::string scheme;
  std::string value; ///< Empty if there is none.
  std::string meaning;
};

/** What a file of labels says of one segment, besides its name. */
struct SegmentStyle
{
  enum CodeRole
  {
    Category,
    Type,
    TypeModifier,
    Region,
    RegionModifier,
    NumberOfRoles
  };

  std::optional<Colour>           colour;
  std::array<Code, NumberOfRoles> codes;
};

using SegmentStyles = std::map<uint32_t, SegmentStyle>;
} // namespace itk::icseg::command

#endif
