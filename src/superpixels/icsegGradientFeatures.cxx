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
#include "superpixels/icsegGradientFeatures.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** By dimension, the mean squared slope of one channel of white noise. */
constexpr std::array<float, NumberOfAxes + 1> SlopeOfNoise{ 0.0F, 0.156F, 0.117F, 0.066F };

inline float
OrElse(float value, float fallback)
{
  return std::isnan(value) ? fallback : value;
}

/** With the kernel (1 2 1) / 4. A pixel stands in for its missing neighbours. */
ICSEG_VECTORISED void
Smooth(Three values, int count, float * __restrict smoothed)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float own = values[1][pixel];
    smoothed[pixel] = (OrElse(values[0][pixel], own) + OrElse(values[2][pixel], own) + 2 * own) / 4;
  }
}

ICSEG_VECTORISED void
AddSquaredSlopes(Three values, int count, float * __restrict squares)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float own = values[1][pixel];
    const float slope = (OrElse(values[2][pixel], own) - OrElse(values[0][pixel], own)) / 2;
    squares[pixel] += std::isnan(own) ? own : slope * slope;
  }
}

ICSEG_VECTORISED void
AddSquaredDifferences(const float * values, const float * smoothed, int count, float * __restrict squares)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    squares[pixel] += (values[pixel] - smoothed[pixel]) * (values[pixel] - smoothed[pixel]);
  }
}

void
BlankRim(const Tile & tile, std::vector<float> & slopes)
{
  constexpr int Width = 2;
  for (const Tile::Axis & axis : tile.axes)
  {
    const int thickness = Width * axis.stride;
    const int period = static_cast<int>(tile.padded.Extent(axis.index)) * axis.stride;
    for (int first = 0; first < tile.Size(); first += period)
    {
      std::fill_n(&slopes[first], thickness, NAN);
      std::fill_n(&slopes[first + period - thickness], thickness, NAN);
    }
  }
}

/** Leaves the noise of one channel, so that the same constants serve any number of them. */
ICSEG_VECTORISED void
TakeRoots(float channels, float noise, int count, float * __restrict squares)
{
  const float share = 1 / channels;
  for (int pixel = 0; pixel < count; ++pixel)
  {
    squares[pixel] = std::sqrt(std::max(squares[pixel] - (channels - 1) * noise, squares[pixel] * share));
  }
}
} // namespace

void
GradientFeatures::Measure(const Tile & tile, const ImageModel & model)
{
  // Working through the tile layer by layer, along its slowest axis, keeps all but the results in a near cache.
  const auto dimension = static_cast<int>(tile.axes.size());
  const int  channels = tile.numberOfStatistics;
  const int  area = tile.axes.back().stride;
  values.resize(channels);
  for (std::vector<float> & own : values)
  {
    own.resize(tile.Size());
  }
  slopes.resize(tile.Size());
  roughness.assign(tile.Size(), 0.0F);
  m_WithinLayers.Shape(channels, area);
  m_Smoothed.Shape(channels, area);
  m_Scratch.Shape(1, area);

  const auto smoothWithinLayer = [&](int channel, int layer) {
    float * own = dimension > 1 ? m_Scratch.At(0, 0) : m_WithinLayers.At(channel, layer);
    tile.Standardise(model, channel, layer * area, area, own);
    std::copy_n(own, area, &values[channel][static_cast<size_t>(layer) * area]);
    for (int axis = 0; axis + 1 < dimension; ++axis)
    {
      float * next = axis + 2 == dimension ? m_WithinLayers.At(channel, layer) : m_Scratch.At(0, 1);
      Smooth(Around(own, tile.axes[axis].stride), area, next);
      own = next;
    }
  };
  const auto measureSlopes = [&](int layer) {
    float * squares = &slopes[static_cast<size_t>(layer) * area];
    std::fill_n(squares, area, 0.0F);
    for (int channel = 0; channel < channels; ++channel)
    {
      for (int axis = 0; axis + 1 < dimension; ++axis)
      {
        AddSquaredSlopes(Around(m_Smoothed.At(channel, layer), tile.axes[axis].stride), area, squares);
      }
      AddSquaredSlopes(m_Smoothed.Around(channel, layer), area, squares);
      const size_t first = static_cast<size_t>(layer) * area;
      AddSquaredDifferences(&values[channel][first], m_Smoothed.At(channel, layer), area, &roughness[first]);
    }
    TakeRoots(static_cast<float>(channels), SlopeOfNoise[dimension], area, squares);
  };

  for (int layer = 0; layer < tile.Size() / area; ++layer)
  {
    for (int channel = 0; channel < channels; ++channel)
    {
      smoothWithinLayer(channel, layer);
      if (layer >= 2)
      {
        Smooth(m_WithinLayers.Around(channel, layer - 1), area, m_Smoothed.At(channel, layer - 1));
      }
    }
    if (layer >= 4)
    {
      measureSlopes(layer - 2);
    }
  }
  BlankRim(tile, slopes);
}
} // namespace itk::icseg
