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
#include "particles/icsegPyramid.h"

#include "arrays/icsegFilters.h"

namespace itk::icseg
{

Pyramid::Pyramid(const Grid & grid, const ImageModel & model)
  : m_Grid(grid)
  , m_Finest(grid.spacing[grid.SliceAxis()])

{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    m_Finest = grid.size[axis] > 1 ? std::min(m_Finest, grid.spacing[axis]) : m_Finest;
  }
  for (const ChannelModel & channel : model.channels)
  {
    m_Noise += model.NumberOfChannels() == 1 ? model.sigma : channel.sigma * model.channels.front().scale;
  }
  m_Noise *= model.correlationFactor / std::sqrt(model.NumberOfChannels());
}

Coordinates
Pyramid::Factors(int octave) const
{
  Coordinates factors{ 1, 1, 1 };
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    constexpr double  Leeway = 1.2;
    constexpr int64_t FewestCells = 3;
    while (2.0 * static_cast<double>(factors[axis]) * m_Grid.spacing[axis] <= Leeway * CellSide(octave) &&
           factors[axis] < Lattice::TileSide(m_Grid) && 2 * factors[axis] * FewestCells <= m_Grid.size[axis])
    {
      factors[axis] *= 2;
    }
  }
  return factors;
}

int
Pyramid::For(double radius) const
{
  const double fewestCells = m_Grid.Dimension() == NumberOfAxes ? 4.5 : 8.0;
  return std::clamp(std::ilogb(radius / m_Finest / fewestCells), 0, std::ilogb(Lattice::TileSide(m_Grid)));
}

double
Pyramid::Noise(int octave) const
{
  return m_Noise / std::sqrt(Box{ {}, Factors(octave) }.NumberOfPixels());
}

void
Pyramid::DoubtNoise(const Field & sample)
{
  std::vector<float> values;
  std::copy_if(sample.values.begin(), sample.values.end(), std::back_inserter(values), [](float value) {
    return !std::isnan(value);
  });
  if (values.empty())
  {
    return;
  }
  const auto quantile = [&](double share) {
    const auto place = values.begin() + static_cast<ptrdiff_t>(share * static_cast<double>(values.size()));
    std::nth_element(values.begin(), place, values.end());
    return static_cast<double>(*place);
  };
  // In Gaussian noise, these are 1 and 1.6 deviations.
  for (const double sign : { 1.0, -1.0 })
  {
    const auto   from = [&](double offset) { return sign * quantile(0.5 + sign * offset); };
    const double shortTail = from(-0.25) - from(-0.45);
    const double longTail = from(0.45) - from(0.0);
    m_Noise = shortTail > 0 && longTail > 4 * shortTail ? std::min(m_Noise, shortTail) : m_Noise;
  }
}

void
Pyramid::FillOutside(Field & brightness, int octave, bool areDark) const
{
  const auto isGap = [](float value) { return std::isnan(value); };
  if (std::none_of(brightness.values.begin(), brightness.values.end(), isGap))
  {
    return;
  }
  // The nearest value alone would draw out the particles that the mask cuts.
  constexpr double WidestRadius = 16;
  Field            filled = brightness;
  FillGaps(filled);
  const Field  smooth = Smoothed(std::move(filled), 2 * CellSide(octave));
  const double reach = WidestRadius * CellSide(octave);
  const Field  background = areDark ? Dilated(smooth, reach) : Eroded(smooth, reach);
  std::transform(brightness.values.begin(),
                 brightness.values.end(),
                 background.values.begin(),
                 brightness.values.begin(),
                 [&](float own, float low) { return isGap(own) ? low : own; });
}

Field
Pyramid::Read(const Pooling & pooling, const Windows & windows, const ImageModel & model) const
{
  const std::vector<Array<double>> channels = Pool(pooling, windows, model);
  const double                     centre = channels.size() == 1 ? model.typicalValue[0] : 0.0;
  Field                            brightness = Field::From(channels.front().grid, [&](size_t cell) {
    double sum = -centre;
    for (size_t channel = 0; channel < channels.size(); ++channel)
    {
      sum += channels[channel][cell] * (model.channels.front().scale / model.channels[channel].scale);
    }
    return sum;
  });
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    brightness.grid.spacing[axis] = m_Grid.size[axis] > 1
                                      ? brightness.grid.spacing[axis]
                                      : 2 * CellSide(0) * static_cast<double>(Lattice::TileSide(m_Grid));
  }
  return brightness;
}

} // namespace itk::icseg
