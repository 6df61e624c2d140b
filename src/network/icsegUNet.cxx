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
#include "network/icsegUNet.h"

#include "network/icsegConvolution.h"

#include <utility>

namespace itk::icseg
{
std::vector<Field>
UNet::Apply(const std::vector<Field> & inputs) const
{
  const Grid & grid = inputs.front().grid;
  Coordinates  size = grid.size;
  if (dimension < NumberOfAxes)
  {
    std::stable_partition(size.begin(), size.end(), [](int64_t side) { return side > 1; });
  }
  FeatureMaps maps(dimension, size, static_cast<int>(inputs.size()));
  for (size_t channel = 0; channel < inputs.size(); ++channel)
  {
    maps.SetChannel(static_cast<int>(channel), inputs[channel]);
  }

  const int16_t *          next = weights;
  std::vector<FeatureMaps> finer;
  for (size_t level = 0; level < widths.size(); ++level)
  {
    maps = maps.Convolved(1, widths[level], true, next);
    if (level + 1 < widths.size())
    {
      finer.push_back(std::exchange(maps, maps.Halved()));
    }
  }
  for (size_t level = widths.size(); level-- > 0;)
  {
    maps = maps.Convolved(1, widths[level], true, next);
    maps = maps.Convolved(0, level > 0 ? widths[level - 1] : outputs, false, next);
    if (level > 0)
    {
      finer.back().AddDoubled(maps);
      maps = std::move(finer.back());
      finer.pop_back();
    }
  }

  std::vector<Field> results(outputs);
  for (int channel = 0; channel < outputs; ++channel)
  {
    results[channel] = maps.Channel(channel, grid);
  }
  return results;
}
} // namespace itk::icseg
