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
#include "measures/icsegQuartiles.h"

#include <algorithm>

namespace itk::icseg
{
double
Quartiles::At(double share) const
{
  const auto middleOf = [this](double rank) {
    const auto [low, high] = within.BoundsOfRank(rank - below);
    return low / 2 + high / 2;
  };
  const double rank = share * (count - 1);
  const double lower = middleOf(std::floor(rank));
  return lower + (rank - std::floor(rank)) * (middleOf(std::ceil(rank)) - lower);
}

bool
Quartiles::AreSettled() const
{
  double error = 0.0;
  for (const double share : { 0.25, 0.5, 0.75 })
  {
    for (const double rank : { std::floor(share * (count - 1)), std::ceil(share * (count - 1)) })
    {
      const auto [low, high] = within.BoundsOfRank(rank - below);
      error = std::max(error, high / 2 - low / 2);
    }
  }
  return error <= (within.AreWhole() ? 0.5 : 0.0) || error <= 0.01 * (At(0.75) - At(0.25) - 2 * error);
}

Quartiles::Window
Quartiles::NarrowerWindow() const
{
  return { within.BoundsOfRank(std::floor(0.25 * (count - 1)) - below)[0],
           within.BoundsOfRank(std::ceil(0.75 * (count - 1)) - below)[1] };
}
} // namespace itk::icseg
