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
#ifndef icsegWholeLabel_h
#define icsegWholeLabel_h

#include "icsegSegmentation.h"

#include <sstream>

namespace itk::icseg
{

/** The value of a pixel of seeds or labels, which an Error calls `name`. NaN is 0. */
template <typename T>
uint32_t
WholeLabel(T pixel, const char * name)
{
  const auto value = static_cast<double>(pixel);
  if (value >= 0 && value < UINT32_MAX && (std::is_integral_v<T> || value == std::floor(value)))
  {
    return static_cast<uint32_t>(pixel);
  }
  if (std::isnan(value))
  {
    return 0;
  }
  std::ostringstream message;
  message << name << " must be whole numbers from 1 to " << UINT32_MAX - 1
          << ", with 0 for unmarked pixels, but one is " << value << '.';
  throw Error(message.str());
}

} // namespace itk::icseg

#endif
