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
#include "particles/icsegDetection.h"

#include "fields/icsegFilters.h"
#include "particles/icsegClumps.h"

namespace itk::icseg
{

namespace
{
// Lengths, in radii of the usual particle.
constexpr float LeastOutlineBlur = 0.04F;
constexpr float MostOutlineBlur = 0.15F;
constexpr float HillBlur = 0.38F;
constexpr float RimWidth = 0.35F;
constexpr float BackgroundReach = 2.5F;
constexpr float SmallestRadius = 0.22F;

// Shares of the usual contrast.
constexpr float TolerableNoise = 0.04F;
constexpr float FaintestHeight = 0.16F;

// A hill's threshold is a share of the level of its steepest flanks, kept between two shares of its peak.
constexpr float ShareOfSteepest = 0.84F;
constexpr float LowestThreshold = 0.3F;
constexpr float HighestThreshold = 0.6F;

// An opening lies some deviations below the mean of the noise, and noise peaks as far above it.
constexpr float Significance = 7.5F;

// How much of the texture within particles is feared in the background too.
constexpr float ShareOfTexture = 0.7F;

// As shares of the usual size, and of the faintest height.
constexpr float LargestHole = 0.5F;
constexpr float LeastRise = 1.1F;

// Below a share of the usual contrast, a particle must rise by most of its height and have a share of the usual size.
constexpr float SureRise = 0.4F;
constexpr float LeastRiseOfFaint = 0.8F;
constexpr float SmallestFaint = 0.22F;

Field
Less(Field field, const Field & other)
{
  std::transform(field.values.begin(), field.values.end(), other.values.begin(), field.values.begin(), std::minus<>());
  return field;
}

/** As little as tames the noise. */
double
OutlineBlur(const Grid & grid, double noise, const Look & look)
{
  constexpr double Step = 1.2;
  double           blur = LeastOutlineBlur * look.radius;
  while (blur < MostOutlineBlur * look.radius && noise * GainOfNoise(grid, blur) > TolerableNoise * look.contrast)
  {
    blur *= Step;
  }
  return blur;
}

/** Each hill of the smoothed image has a threshold of its own: the level at which its flanks are steepest. So a dim
 * particle beside a bright one keeps its size. Returns each cell's rise above its threshold. */
Field
Excess(const Field & sharp, const Field & smooth, float faintest)
{
  const Components hills =
    HillsOf(smooth, Mask::From(smooth.grid, [&](size_t cell) { return smooth[cell] > 0.3F * faintest; }));
  const Field        slopes = SquaredSlopes(sharp);
  std::vector<float> peaks(hills.count + 1);
  for (size_t cell = 0; cell < hills.size(); ++cell)
  {
    peaks[hills[cell]] = std::max(peaks[hills[cell]], smooth[cell]);
  }
  std::vector<std::array<double, 2>> sums(peaks.size());
  for (size_t cell = 0; cell < hills.size(); ++cell)
  {
    const float weight = smooth[cell] > 0.15F * peaks[hills[cell]] ? slopes[cell] : 0.0F;
    sums[hills[cell]][0] += weight * sharp[cell];
    sums[hills[cell]][1] += weight;
  }
  std::vector<float> thresholds(peaks.size(), INFINITY);
  for (size_t hill = 1; hill < peaks.size(); ++hill)
  {
    const auto steepest = static_cast<float>(sums[hill][0] / (sums[hill][1] + 1e-30));
    if (peaks[hill] > faintest)
    {
      thresholds[hill] =
        std::clamp(ShareOfSteepest * steepest, LowestThreshold * peaks[hill], HighestThreshold * peaks[hill]);
    }
  }
  return Field::From(
    sharp.grid, [&](size_t cell) { return std::max(sharp[cell] - thresholds[hills[cell]], -smooth[cell] - faintest); });
}

/** Haze and halos are high, but do not rise. */
struct Profile
{
  float height; ///< Its mean above the background.
  float rise;   ///< Its mean above the cells that lie just outside it.
};

std::vector<Profile>
ProfilesOf(const Components & labels, const Field & sharp, double radius)
{
  const Field around =
    Eroded(sharp, RimWidth * radius + *std::min_element(sharp.grid.spacing.begin(), sharp.grid.spacing.end()) / 2);
  std::vector<std::array<double, 4>> sums(labels.count + 1);
  for (size_t cell = 0; cell < labels.size(); ++cell)
  {
    sums[labels[cell]][0] += sharp[cell];
    ++sums[labels[cell]][1];
  }
  labels.ForEachFace([&](size_t cell, size_t next, int) {
    for (const size_t side : { cell, next })
    {
      sums[labels[side]][2] += labels[cell] != labels[next] ? around[side] : 0.0F;
      sums[labels[side]][3] += labels[cell] != labels[next];
    }
  });
  std::vector<Profile> profiles(sums.size());
  std::transform(sums.begin(), sums.end(), profiles.begin(), [](const auto & sum) {
    const double height = sum[0] / std::max(sum[1], 1.0);
    return Profile{ static_cast<float>(height), static_cast<float>(height - sum[2] / std::max(sum[3], 1.0)) };
  });
  return profiles;
}
} // namespace

Detection
Detect(const Field & brightness, double noise, const Look & look)
{
  const Grid & grid = brightness.grid;
  const double hillBlur = HillBlur * look.radius;
  Field        smooth = Smoothed(brightness, hillBlur);

  // The background is an opening by a box that no particle fills.
  const double reach = BackgroundReach * look.radius;
  const Field  background = Smoothed(Dilated(Eroded(smooth, reach), reach), look.radius / 2);
  const Field  sharp = Less(Smoothed(brightness, OutlineBlur(grid, noise * look.noisiness, look)), background);
  smooth = Less(std::move(smooth), background);

  const auto faintest = static_cast<float>(
    std::max(FaintestHeight * look.contrast,
             Significance * noise * std::max(ShareOfTexture * look.noisiness, 1.0) * GainOfNoise(grid, hillBlur)));
  Detection    found{ {}, Excess(sharp, smooth, faintest), {} };
  Mask         inside = Mask::From(grid, [&](size_t cell) { return found.excess[cell] > 0; });
  const double usualSize = CellsInBall(grid, look.radius);
  FillHoles(inside, LargestHole * usualSize);
  found.labels = PartClumps(inside, smooth, look.radius);

  const std::vector<uint64_t> sizes = found.labels.Sizes();
  const std::vector<Profile>  profiles = ProfilesOf(found.labels, sharp, look.radius);
  const double                fewestCells = std::max(std::pow(SmallestRadius, grid.Dimension()) * usualSize, 3.0);
  std::vector<uint32_t>       kept(sizes.size());
  found.heights = { 0.0F };
  for (size_t label = 1; label < sizes.size(); ++label)
  {
    const auto size = static_cast<double>(sizes[label]);
    const auto [height, rise] = profiles[label];
    const bool isPlausible =
      rise > SureRise * look.contrast || (rise > LeastRiseOfFaint * height && size > SmallestFaint * usualSize);
    if (size >= fewestCells && rise > LeastRise * faintest && isPlausible)
    {
      kept[label] = static_cast<uint32_t>(found.heights.size());
      found.heights.push_back(rise);
    }
  }
  found.labels.count = static_cast<uint32_t>(found.heights.size() - 1);
  for (size_t cell = 0; cell < inside.size(); ++cell)
  {
    found.labels[cell] = kept[found.labels[cell]];
    found.excess[cell] =
      (found.labels[cell] != 0 ? 1.0F : -1.0F) * std::max(std::abs(found.excess[cell]), faintest / 100);
  }
  return found;
}

} // namespace itk::icseg
