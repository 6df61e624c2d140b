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
#include "boxes/icsegPatch.h"

#include "arrays/icsegFilters.h"

namespace itk::icseg
{
namespace
{
/** From 0 to 1, so that single precision serves at any offset and scale. */
Field
Scaled(const Array<double> & channel)
{
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double value : channel.values)
  {
    low = std::min(low, value / 2);
    high = std::max(high, value / 2);
  }
  return Field::From(channel.grid,
                     [&](size_t cell) { return (channel[cell] / 2 - low) / (high > low ? high - low : 1.0); });
}
} // namespace

Patch::Patch(const Window & shown, const Grid & grid, const PixelReader & read)
  : window(shown)
  , isPresent(shown.cells)
{
  const auto factor = [&](int axis) { return std::max(static_cast<int64_t>(window.Side(axis) / 1.5), int64_t{ 1 }); };
  const Box  inImage = window.pixels.Intersection(grid.Whole());
  const Pooling pooling = Pooling::Covering(inImage, { factor(0), factor(1), factor(2) }, inImage.begin);
  const std::vector<Array<double>> pooled = read(pooling);
  for (const Array<double> & channel : pooled)
  {
    Field values = Scaled(channel);
    FillGaps(values);
    m_Channels.push_back(window.Sample(std::move(values), pooling.pixels));
  }
  const Field shares = window.Sample(
    Field::From(pooled.front().grid, [&](size_t cell) { return !std::isnan(pooled.front()[cell]); }), pooling.pixels);
  window.CellsIn(grid.Whole()).ForEachPixel([&](const Coordinates & cell) {
    isPresent.At(cell) = shares.At(cell) > 0;
  });
}

Field
Patch::ValuesFor(const Field & guess) const
{
  if (m_Channels.size() == 1)
  {
    return m_Channels.front();
  }
  Field mixed(window.cells);
  for (const Field & channel : m_Channels)
  {
    std::array<std::array<double, 3>, 2> sums{};
    for (size_t cell = 0; cell < channel.size(); ++cell)
    {
      auto & [count, sum, squares] = sums[guess[cell] > 0.5F];
      ++count;
      sum += channel[cell];
      squares += channel[cell] * channel[cell];
    }
    const auto mean = [&](int side) { return sums[side][1] / std::max(sums[side][0], 1.0); };
    const auto variance = [&](int side) {
      return sums[side][2] / std::max(sums[side][0], 1.0) - mean(side) * mean(side);
    };
    const auto weight = static_cast<float>((mean(1) - mean(0)) / (variance(0) + variance(1) + 1e-6));
    std::transform(channel.values.begin(),
                   channel.values.end(),
                   mixed.values.begin(),
                   mixed.values.begin(),
                   [weight](float value, float sum) { return sum + weight * value; });
  }
  return mixed;
}
} // namespace itk::icseg
