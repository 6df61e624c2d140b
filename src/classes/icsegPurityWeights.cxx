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
#include "classes/icsegPurityWeights.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** The weight is 1 / (1 + (v / HalfPureVariance)^2), with the variance v in squared sigmas. */
constexpr float HalfPureVariance = 0.5F;

/** Also that of a pixel that lacks a neighbour. A class without pure pixels thus keeps its mean. */
constexpr float LightestPixel = 1e-4F;

ICSEG_VECTORISED void
AddSteps(const float * __restrict values, int stride, int count, float * __restrict sums, float * __restrict squares)
{
  for (int pixel = stride; pixel < count - stride; ++pixel)
  {
    const float backward = values[pixel - stride] - values[pixel];
    const float forward = values[pixel + stride] - values[pixel];
    sums[pixel] += backward + forward;
    squares[pixel] += backward * backward + forward * forward;
  }
}
} // namespace

void
WeighByPurity(Tile & tile, const ImageModel & model)
{
  const int          size = tile.Size();
  const auto         neighbours = static_cast<float>(2 * tile.axes.size());
  std::vector<float> standardised(tile.Size());
  std::vector<float> sums;
  std::vector<float> squares(size);
  for (int channel = 0; channel < tile.numberOfStatistics; ++channel)
  {
    tile.Standardise(model, channel, 0, tile.Size(), standardised.data());
    sums.assign(size, 0.0F);
    for (const Tile::Axis & axis : tile.axes)
    {
      AddSteps(standardised.data(), axis.stride, size, sums.data(), squares.data());
    }
    std::transform(squares.begin(), squares.end(), sums.begin(), squares.begin(), [=](float square, float sum) {
      return square - sum * sum / (neighbours + 1);
    });
  }
  const float perSquare = 1 / (neighbours * static_cast<float>(tile.numberOfStatistics) * HalfPureVariance);
  std::transform(squares.begin(), squares.end(), tile.weights.begin(), [=](float square) {
    const float weight = 1 / (1 + square * perSquare * square * perSquare);
    return weight > LightestPixel ? weight : LightestPixel; // NaN is the lightest too.
  });
}
} // namespace itk::icseg
