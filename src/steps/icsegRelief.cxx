#include "steps/icsegRelief.h"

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
Smooth(const float * __restrict values, int stride, int count, float * __restrict smoothed)
{
  std::copy_n(values, stride, smoothed);
  for (int pixel = stride; pixel < count - stride; ++pixel)
  {
    const float own = values[pixel];
    smoothed[pixel] = (OrElse(values[pixel - stride], own) + OrElse(values[pixel + stride], own) + 2 * own) / 4;
  }
  std::copy_n(values + count - stride, stride, smoothed + count - stride);
}

ICSEG_VECTORISED void
AddSquaredSlopes(const float * __restrict values, int stride, int count, float * __restrict squares)
{
  for (int pixel = stride; pixel < count - stride; ++pixel)
  {
    const float own = values[pixel];
    const float slope = (OrElse(values[pixel + stride], own) - OrElse(values[pixel - stride], own)) / 2 + 0 * own;
    squares[pixel] += slope * slope;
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
Relief::Measure(const Tile & tile, const ImageModel & model)
{
  const int size = tile.Size();
  values.resize(tile.numberOfStatistics);
  slopes.assign(size, 0.0F);
  m_Smoothed.resize(size);
  m_Scratch.resize(size);
  for (int channel = 0; channel < tile.numberOfStatistics; ++channel)
  {
    values[channel].resize(size);
    tile.Standardise(model, channel, 0, size, values[channel].data());
    const float * smoothed = values[channel].data();
    for (const Tile::Axis & axis : tile.axes)
    {
      Smooth(smoothed, axis.stride, size, m_Scratch.data());
      m_Smoothed.swap(m_Scratch);
      smoothed = m_Smoothed.data();
    }
    for (const Tile::Axis & axis : tile.axes)
    {
      AddSquaredSlopes(smoothed, axis.stride, size, slopes.data());
    }
  }
  TakeRoots(static_cast<float>(tile.numberOfStatistics), SlopeOfNoise[tile.axes.size()], size, slopes.data());
}
} // namespace itk::icseg
