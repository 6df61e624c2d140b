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
#include "superpixels/icsegWatershed.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{

namespace
{
constexpr uint32_t NoRegion = UINT32_MAX;
constexpr float    SquaredStepOfNoise = 25;

ICSEG_VECTORISED void
Dilate(const uint8_t * __restrict marks, int step, int count, uint8_t * __restrict dilated)
{
  for (int pixel = step; pixel < count - step; ++pixel)
  {
    dilated[pixel] = marks[pixel - step] | marks[pixel] | marks[pixel + step];
  }
}

ICSEG_VECTORISED void
KeepSlopes(const float * __restrict slopes, const uint8_t * __restrict isKept, int count, float * __restrict heights)
{
  // Less than this is padding or saturation, where each pixel would be a minimum.
  constexpr float NoSlope = 0.01F;
  for (int pixel = 0; pixel < count; ++pixel)
  {
    heights[pixel] = slopes[pixel] * static_cast<float>(isKept[pixel] & uint8_t{ slopes[pixel] > NoSlope });
  }
}

/** Of equal heights the earlier pixel is the lower, so that a plateau drains. */
ICSEG_VECTORISED void
FindDescents(const float * __restrict heights, Tile::Steps steps, int count, int * __restrict descents)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    float lowest = heights[pixel] > 0 ? heights[pixel] : -1.0F;
    int   descent = 0;
    for (const int step : steps)
    {
      const float height = heights[pixel + step];
      const bool  isLower = (height < lowest) | ((height == lowest) & (step < descent));
      descent = isLower ? step : descent;
      lowest = isLower ? height : lowest;
    }
    descents[pixel] = descent;
  }
}

float
SquaredStep(const GradientFeatures & gradients, int pixel, int step)
{
  float square = 0.0F;
  for (const std::vector<float> & values : gradients.values)
  {
    square += (values[pixel + step] - values[pixel]) * (values[pixel + step] - values[pixel]);
  }
  return square;
}

/** Whether each neighbour is near the pixel's own value or near that at the end of a step, as beside an edge without
 * blur. On a slope, the neighbours on its two sides have a value each. */
bool
HasTwoLevels(const Tile & tile, const GradientFeatures & gradients, int pixel, int step)
{
  const float near = SquaredStep(gradients, pixel, step) / 9;
  return std::none_of(tile.steps.begin(), tile.steps.end(), [&](int other) {
    return SquaredStep(gradients, pixel, other) > near && SquaredStep(gradients, pixel + step, other - step) > near;
  });
}

/** The squared step beyond which a pixel's descent would cross an edge. It is infinite where the slope explains it. */
float
SquaredCliff(const Tile & tile, const GradientFeatures & gradients, int pixel, int descent, float slope)
{
  // All are squares. A sharp edge's step is nearly three times its smoothed slope.
  constexpr float PerSlope = 2.5F;
  constexpr float PerGentlerStep = 9;
  constexpr float GentlerOfNoise = 9;
  if (HasTwoLevels(tile, gradients, pixel, descent))
  {
    return SquaredStepOfNoise;
  }
  if (SquaredStep(gradients, pixel, descent) <= SquaredStepOfNoise + PerSlope * slope * slope)
  {
    return INFINITY;
  }
  float cliff = SquaredStepOfNoise;
  for (const Tile::Axis & axis : tile.axes)
  {
    const float gentler =
      std::fmin(SquaredStep(gradients, pixel, -axis.stride), SquaredStep(gradients, pixel, axis.stride));
    cliff += PerGentlerStep * std::fmax(gentler - GentlerOfNoise, 0.0F);
  }
  return cliff;
}

/** The top of a small spot is flat too, but noise cannot take it so far from its region. */
bool
IsOffLevel(const Tile & tile, const ImageModel & model, const Level & level, int pixel)
{
  constexpr double FarSquaredSigmas = 24;
  const double     deviance = level.mean.Sum(
    [&](int channel) { return model.law.Deviance(tile.Statistics(channel)[pixel], level.mean[channel]); });
  return 2 * deviance > (FarSquaredSigmas + tile.numberOfStatistics) * model.sigma * model.sigma;
}
} // namespace

void
Watershed::FindHeights(const Tile & tile, const GradientFeatures & gradients)
{
  m_IsNearEdge.resize(tile.Size());
  m_Scratch.assign(tile.Size(), 0);
  std::transform(gradients.slopes.begin(),
                 gradients.slopes.end(),
                 m_IsNearEdge.begin(),
                 [edge = settings.edgeSlope](float slope) { return slope > edge; });
  for (const Tile::Axis & axis : tile.axes)
  {
    for (int reached = 0, step = 1; reached < settings.reach; reached += step++)
    {
      Dilate(
        m_IsNearEdge.data(), std::min(step, settings.reach - reached) * axis.stride, tile.Size(), m_Scratch.data());
      m_IsNearEdge.swap(m_Scratch);
    }
  }
  m_Heights.resize(tile.Size());
  KeepSlopes(gradients.slopes.data(), m_IsNearEdge.data(), tile.Size(), m_Heights.data());
}

void
Watershed::DescendDiagonally(const Tile & tile, const Grid & grid)
{
  std::vector<int> steps;
  grid.WithMargin(Box::OfRun(tile.box.begin, 1), 1).ForEachPixel([&](const Coordinates & neighbour) {
    steps.push_back(tile.Index(neighbour) - tile.Index(tile.box.begin));
  });
  const float * heights = m_Heights.data();
  tile.ListPixels(m_Pixels, tile.padded, [heights, descents = m_Descents.data()](ptrdiff_t pixel) {
    return (descents[pixel] == 0) & (heights[pixel] > 0);
  });
  for (const int pixel : m_Pixels)
  {
    int   descent = 0;
    float lowest = heights[pixel];
    for (const int step : steps)
    {
      descent = heights[pixel + step] < lowest ? step : descent;
      lowest = std::min(lowest, heights[pixel + step]);
    }
    m_Descents[pixel] = descent;
  }
}

void
Watershed::AvoidCliffs(const Tile & tile, const Grid & grid, const GradientFeatures & gradients)
{
  // A descent may run along a ridge into the halo, and must not fall off it there.
  constexpr int64_t IntoHalo = 2;
  tile.ListPixels(m_Pixels, grid.WithMargin(tile.box, IntoHalo), [heights = m_Heights.data()](ptrdiff_t pixel) {
    return heights[pixel] > 1;
  });
  m_Pixels.KeepIf([&](int pixel) { return SquaredStep(gradients, pixel, m_Descents[pixel]) > SquaredStepOfNoise; });
  for (const int pixel : m_Pixels)
  {
    const float cliff = SquaredCliff(tile, gradients, pixel, m_Descents[pixel], m_Heights[pixel]);
    if (SquaredStep(gradients, pixel, m_Descents[pixel]) > cliff)
    {
      int descent = 0;
      for (const int step : tile.steps)
      {
        descent = m_Heights[pixel + step] < m_Heights[pixel + descent] && SquaredStep(gradients, pixel, step) <= cliff
                    ? step
                    : descent;
      }
      m_Descents[pixel] = descent;
    }
  }
}

int
Watershed::FootOf(int pixel)
{
  // Most paths have been shortened to a step or two, and a foot steps to itself, so these need no test.
  int foot = pixel + m_Descents[pixel];
  foot += m_Descents[foot];
  foot += m_Descents[foot];
  while (m_Descents[foot] != 0)
  {
    foot += m_Descents[foot];
  }
  const int next = pixel + m_Descents[pixel];
  m_Descents[next] = foot - next;
  m_Descents[pixel] = foot - pixel;
  return foot;
}

void
Watershed::Label(Tile &                     tile,
                 const Grid &               grid,
                 const ImageModel &         model,
                 const Labelling &          regions,
                 const std::vector<Level> & levels,
                 const GradientFeatures &   gradients)
{
  m_Regions.resize(tile.Size());
  regions.Paint(tile.padded, NoRegion, m_Regions.data());
  if (model.sigma == 0 || tile.isFlat)
  {
    tile.Label([this](const Coordinates &, int pixel) { return m_Regions[pixel]; });
    return;
  }

  const int rim = tile.axes.back().stride;
  FindHeights(tile, gradients);
  m_Descents.assign(tile.Size(), 0);
  FindDescents(&m_Heights[rim], tile.steps, tile.Size() - 2 * rim, &m_Descents[rim]);
  DescendDiagonally(tile, grid);
  AvoidCliffs(tile, grid, gradients);

  const auto catchmentAt = [&](int foot) {
    return tile.AddLabel(levels.size() + grid.Whole().Offset(tile.padded.PixelAt(foot)));
  };
  const auto isBesideSlope = [&](int pixel) { return m_Heights[pixel - 1] + m_Heights[pixel + 1] > 0; };
  m_LabelOfFoot.assign(tile.Size(), Tile::NoLabel);
  int32_t label = Tile::NoLabel;
  tile.ForEachPixel([&](int pixel) {
    const int foot = FootOf(pixel);
    if (m_LabelOfFoot[foot] == Tile::NoLabel)
    {
      const uint32_t region = m_Regions[foot];
      if (settings.findsCatchments &&
          (m_Heights[foot] > 0 || (isBesideSlope(foot) && IsOffLevel(tile, model, levels[region], foot))))
      {
        m_LabelOfFoot[foot] = catchmentAt(foot);
      }
      else
      {
        m_LabelOfFoot[foot] = label =
          label != Tile::NoLabel && tile.origins[label] == region ? label : tile.LabelFor(region);
      }
    }
    tile.labels[pixel] = m_LabelOfFoot[foot];
  });
}

} // namespace itk::icseg
