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

Field
Mixed(const std::vector<Field> & channels, const Mixture & mixture)
{
  return Field::From(channels.front().grid, [&](size_t cell) {
    double sum = 0.0;
    for (size_t channel = 0; channel < channels.size(); ++channel)
    {
      sum += mixture[channel] * channels[channel][cell];
    }
    return sum;
  });
}

Pyramid::Pyramid(const Grid & grid, const ImageModel & model)
  : m_Grid(grid)
  , m_Finest(grid.spacing[grid.SliceAxis()])

{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    m_Finest = grid.size[axis] > 1 ? std::min(m_Finest, grid.spacing[axis]) : m_Finest;
  }
  // Copies of one channel, as in a grey picture that was saved in colour, count once.
  const int channels =
    model.NumberOfStatistics() == 1 && model.channels.front().sigma > 0 ? 1 : model.NumberOfChannels();
  for (int channel = 0; channel < channels; ++channel)
  {
    m_Mixture[channel] = 1.0 / channels;
    m_Noise +=
      model.NumberOfChannels() == 1 ? model.sigma : model.channels[channel].sigma * model.channels.front().scale;
  }
  m_Noise *= model.correlationFactor / channels / std::sqrt(channels);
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
  // In Gaussian noise, these are 1 and 1.6 deviations.
  for (const double sign : { 1.0, -1.0 })
  {
    const auto   from = [&](double offset) { return sign * QuantileOf(sample.values, 0.5 + sign * offset); };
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

std::vector<Field>
Pyramid::ReadChannels(const Pooling & pooling, const Windows & windows, const ImageModel & model) const
{
  std::vector<Field> fields;
  for (const Array<double> & means : Pool(pooling, windows, model))
  {
    const ChannelModel & own = model.channels[fields.size()];
    const double         toFirstScale = model.channels.front().scale / own.scale;
    Field &              field = fields.emplace_back(
      Field::From(means.grid, [&](size_t cell) { return (means[cell] - own.typicalValue) * toFirstScale; }));
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      field.grid.spacing[axis] = m_Grid.size[axis] > 1
                                   ? field.grid.spacing[axis]
                                   : 2 * CellSide(0) * static_cast<double>(Lattice::TileSide(m_Grid));
    }
  }
  return fields;
}

Field
Pyramid::Read(const Pooling & pooling, const Windows & windows, const ImageModel & model) const
{
  std::vector<Field> fields = ReadChannels(pooling, windows, model);
  return fields.size() == 1 ? std::move(fields.front()) : Mixed(fields, m_Mixture);
}

} // namespace itk::icseg
