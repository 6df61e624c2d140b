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
#include "tiles/icsegSlopeWeights.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** A pixel's weight is 1 / (1 + PixelDamping g^2), with the slope g in sigmas per pixel. Any less, and the middle of a
 * ramp becomes a region. */
constexpr float PixelDamping = 20.0F;

/** Wide blur damps pixels further, but only where they are steep enough to make a shell. */
constexpr float SquaredSteepSlope = 4.0F;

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
MeasureSlopes(Three values, bool areStairs, int count, float * __restrict slopes, float * __restrict roughness)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float backward = values[1][pixel] - values[0][pixel];
    const float forward = values[2][pixel] - values[1][pixel];
    const float smaller = std::abs(backward) < std::abs(forward) ? backward : forward;
    const float ofStairs = areStairs && backward * forward == 0 ? (backward + forward) / 2 : 0.0F;
    slopes[pixel] = backward * forward > 0 ? smaller : ofStairs;
    roughness[pixel] += slopes[pixel] * slopes[pixel];
  }
}

ICSEG_VECTORISED void
AddUp(Three terms, int count, float * __restrict sums)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    sums[pixel] = terms[0][pixel] + terms[1][pixel] + terms[2][pixel];
  }
}

ICSEG_VECTORISED void
AddSquaredSums(Three terms, int count, float * __restrict squares)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float sum = terms[0][pixel] + terms[1][pixel] + terms[2][pixel];
    squares[pixel] += sum * sum;
  }
}

/** Turns the two sums over the window, in place, into the two weights. */
ICSEG_VECTORISED void
Weigh(size_t             dimension,
      float              channels,
      const ImageModel & model,
      const float * __restrict precisions,
      int count,
      float * __restrict squaresToPixels,
      float * __restrict roughnessToFaces)
{
  // Keeps a region's sums accurate when its first pixel is an outlier.
  constexpr float LightestPixel = 1e-6F;
  const float     share = std::array{ 1.0F, 1.0F / 3, 1.0F / 9, 1.0F / 27 }[dimension];

  // An edge that several channels show is no wider for that, so their slopes are averaged.
  const float perRoughness = share / channels;
  const float perSquare = share * share / channels;
  const float faceDamping = FaceDamping * model.flatFaceWeight * model.flatFaceWeight;
  const float lightestFace = LightestFace / model.flatFaceWeight;
  const float further = PixelDamping * (model.blurFactor - 1);

  const float slopeOfNoise = SlopeOfNoise[dimension];
  const float roughnessOfNoise = RoughnessOfNoise[dimension];
  for (int pixel = 0; pixel < count; ++pixel)
  {
    const float roughness =
      std::max(perRoughness * precisions[pixel] * roughnessToFaces[pixel] - roughnessOfNoise, 0.0F);
    const float squared = std::max(
      perSquare * precisions[pixel] * squaresToPixels[pixel] + RoughnessShare * roughness - slopeOfNoise, 0.0F);
    squaresToPixels[pixel] =
      std::max(precisions[pixel] / (1 + (PixelDamping + further * squared / (squared + SquaredSteepSlope)) * squared),
               LightestPixel);
    roughnessToFaces[pixel] = std::max(1 / std::sqrt(1 + faceDamping * squared), lightestFace);
  }
}
} // namespace

void
SlopeWeights::Apply(Tile & tile, const ImageModel & model)
{
  // Working through the tile layer by layer, along its slowest axis, keeps all but the results in the nearest cache.
  const auto dimension = static_cast<int>(tile.axes.size());
  const int  channels = tile.numberOfStatistics;
  const int  area = tile.axes.back().stride;
  const int  layers = tile.Size() / area;
  const int  sums = channels * dimension + 1;
  m_Values.Shape(channels, area);
  m_Sums.Shape(sums, area);
  m_Scratch.Shape(2, area);
  tile.weights.resize(tile.Size());
  tile.faceWeights.resize(tile.Size());

  const auto sumWithinLayer = [&](const float * terms, float * sum) {
    for (int axis = 0; axis + 1 < dimension; ++axis)
    {
      float * next = axis + 2 == dimension ? sum : m_Scratch.At(1, 1);
      AddUp(Around(terms, tile.axes[axis].stride), area, next);
      terms = next;
    }
    if (dimension == 1) // A layer is then one pixel.
    {
      *sum = *terms;
    }
  };
  const auto sumSlopes = [&](int layer) {
    float * slopes = m_Scratch.At(0, 0);
    float * roughness = m_Scratch.At(0, 2);
    std::fill_n(roughness, area, 0.0F);
    for (int channel = 0; channel < channels; ++channel)
    {
      for (int axis = 0; axis < dimension; ++axis)
      {
        const Three values = axis + 1 < dimension ? Around(m_Values.At(channel, layer), tile.axes[axis].stride)
                                                  : m_Values.Around(channel, layer);
        MeasureSlopes(values, model.repeatsPixels, area, slopes, roughness);
        sumWithinLayer(slopes, m_Sums.At(channel * dimension + axis, layer));
      }
    }
    sumWithinLayer(roughness, m_Sums.At(sums - 1, layer));
  };
  const auto weigh = [&](int layer) {
    float * squares = &tile.weights[static_cast<size_t>(layer) * area];
    float * roughness = &tile.faceWeights[static_cast<size_t>(layer) * area];
    std::fill_n(squares, area, 0.0F);
    for (int sum = 0; sum + 1 < sums; ++sum)
    {
      AddSquaredSums(m_Sums.Around(sum, layer), area, squares);
    }
    AddUp(m_Sums.Around(sums - 1, layer), area, roughness);
    Weigh(dimension,
          static_cast<float>(channels),
          model,
          &tile.precisions[static_cast<size_t>(layer) * area],
          area,
          squares,
          roughness);
  };

  for (int layer = 0; layer < layers; ++layer)
  {
    for (int channel = 0; channel < channels; ++channel)
    {
      tile.Standardise(model, channel, layer * area, area, m_Values.At(channel, layer));
    }
    if (layer >= 2)
    {
      sumSlopes(layer - 1);
    }
    if (layer >= 4)
    {
      weigh(layer - 2);
    }
  }
}
} // namespace itk::icseg
