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
#ifndef icsegDigits_h
#define icsegDigits_h

#include <array>
#include <cstdint>
#include <string>

namespace itk::icseg::command
{

/** Calls `visit(x, y)` for each dot of a number, about its middle. A digit is 3 dots wide and 5 high. */
template <typename TVisitor>
void
ForEachDotOf(uint32_t number, TVisitor && visit)
{
  // An octal digit for each row.
  constexpr std::array<int, 10> Shapes{
    075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717
  };
  const std::string digits = std::to_string(number);
  int               left = 1 - 2 * static_cast<int>(digits.size());
  for (const char digit : digits)
  {
    for (int dot = 0; dot < 15; ++dot)
    {
      if ((Shapes[digit - '0'] >> (14 - dot) & 1) != 0)
      {
        visit(left + dot % 3, dot / 3 - 2);
      }
    }
    left += 4;
  }
}

} // namespace itk::icseg::command

#endif
