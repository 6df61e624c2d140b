#include "steps/icsegSlopeWeights.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** A pixel's weight is 1 / (1 + PixelDamping g^2), with the slope g in sigmas per pixel. Any less, and the middle of a
 * ramp becomes a region. */
constexpr float PixelDamping = 20.0F;

/** A face's weight is 1 / sqrt(1 + FaceDamping g^2), which draws boundaries to edges and spares thin anatomy. */
constexpr float FaceDamping = 10.0F;

/** Free faces would let even a weightless ramp break into shells. */
constexpr float LightestFace = 0.135F;

/** Opposite slopes cancel in a mean, which keeps ridges. A little of their mean square stops each peak becoming one. */
constexpr float RoughnessShare = 0.05F;

/** By dimension, what white noise gives: the squared mean slope about one deviation up, and the mean squared slope. */
constexpr std::array<float, NumberOfAxes + 1> SlopeOfNoise{ 0.0F, 0.25F, 0.12F, 0.06F };
constexpr std::array<float, NumberOfAxes + 1> RoughnessOfNoise{ 0.0F, 0.65F, 1.0F, 1.35F };

ICSEG_VECTORISED void
MeasureSlopes(const float * __restrict values,
              int stride,
              int count,
              float * __restrict slopes,
              float * __restrict roughness)
{
  for (int pixel = stride; pixel < count - stride; ++pixel)
  {
    const float backward = values[pixel] - values[pixel - stride];
    const float forward = values[pixel + stride] - values[pixel];
    const float smaller = std::abs(backward) < std::abs(forward) ? backward : forward;
    slopes[pixel] = backward * forward > 0 ? smaller : 0.0F;
    roughness[pixel] += slopes[pixel] * slopes[pixel];
  }
}

ICSEG_VECTORISED void
AddSquares(const float * __restrict slopes, int count, float * __restrict squares)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    squares[pixel] += slopes[pixel] * slopes[pixel];
  }
}

/** Turns the two sums over the window, in place, into the two weights. */
ICSEG_VECTORISED void
Weigh(size_t dimension,
      float  channels,
      int    count,
      float * __restrict squaresToPixels,
      float * __restrict roughnessToFaces)
{
  // Keeps a region's sums accurate when its first pixel is an outlier.
  constexpr float LightestPixel = 1e-6F;
  const auto      share = static_cast<float>(std::pow(3.0, -static_cast<double>(dimension)));

  // An edge that several channels show is no wider for that, so their slopes are averaged.
  const float perRoughness = share / channels;
  const float perSquare = share * share / channels;
  const float slopeOfNoise = SlopeOfNoise[dimension];
  const float roughnessOfNoise = RoughnessOfNoise[dimension];
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float roughness = std::max(perRoughness * roughnessToFaces[pixel] - roughnessOfNoise, 0.0F);
    const float squared =
      std::max(perSquare * squaresToPixels[pixel] + RoughnessShare * roughness - slopeOfNoise, 0.0F);
    squaresToPixels[pixel] = std::max(1 / (1 + PixelDamping * squared), LightestPixel);
    roughnessToFaces[pixel] = std::max(1 / std::sqrt(1 + FaceDamping * squared), LightestFace);
  }
}
} // namespace

void
SlopeWeights::Apply(Tile & tile, const ImageModel & model)
{
  const int            size = tile.Size();
  std::vector<float> & squares = tile.weights;
  std::vector<float> & roughness = tile.faceWeights;
  squares.assign(size, 0.0F);
  roughness.assign(size, 0.0F);
  m_Slopes.resize(size);
  for (int channel = 0; channel < tile.numberOfStatistics; ++channel)
  {
    tile.Standardise(model, channel, m_Standardised);
    for (const Tile::Axis & axis : tile.axes)
    {
      MeasureSlopes(m_Standardised.data(), axis.stride, size, m_Slopes.data(), roughness.data());
      tile.BoxSum(m_Slopes, m_Scratch);
      AddSquares(m_Slopes.data(), size, squares.data());
    }
  }
  tile.BoxSum(roughness, m_Scratch);
  Weigh(tile.axes.size(), static_cast<float>(tile.numberOfStatistics), size, squares.data(), roughness.data());
}
} // namespace itk::icseg
