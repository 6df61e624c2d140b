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
#include "tiles/icsegOutliers.h"

#include "support/icsegVectorised.h"

#include <cmath>
#include <vector>

namespace itk::icseg
{
namespace
{
/** An outlier lies so many sigmas, and half the spread of its neighbours, beyond them. */
constexpr double LeastExcess = 3;

/** Counts the neighbours that each pixel lies far above, less those that it lies far below. */
ICSEG_VECTORISED void
CountExcesses(const double * __restrict values,
              std::array<int, NumberOfAxes> strides,
              int                           count,
              double                        limit,
              int8_t * __restrict excesses)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    int64_t excess = 0;
    for (const int stride : strides)
    {
      for (const double step : { values[pixel] - values[pixel - stride], values[pixel] - values[pixel + stride] })
      {
        excess += int64_t{ step > limit } - int64_t{ step < -limit };
      }
    }
    excesses[pixel] = static_cast<int8_t>(excess);
  }
}
} // namespace

std::vector<Outlier>
FindOutliers(const Tile & tile, int statistic, double sigma)
{
  const double *                      values = tile.Statistics(statistic);
  const int                           count = tile.Size();
  const std::array<int, NumberOfAxes> strides = tile.Strides();
  const int                           reach = strides.back();
  std::vector<int8_t>                 excesses(count);
  CountExcesses(values + reach, strides, count - 2 * reach, LeastExcess * sigma, &excesses[reach]);

  // At the image's border some neighbours are missing, and in a plane two are counted twice.
  constexpr int        Suspicious = 3;
  std::vector<Outlier> suspects;
  for (int pixel = reach; pixel < count - reach; ++pixel)
  {
    if (std::abs(excesses[pixel]) < Suspicious)
    {
      continue;
    }
    const double                                                   sign = excesses[pixel] > 0 ? 1 : -1;
    std::array<std::pair<double, int>, size_t{ 2 } * NumberOfAxes> near{};
    int                                                            present = 0;
    for (size_t side = 0; side < 2 * tile.axes.size(); ++side)
    {
      const int other = pixel + (side % 2 == 0 ? -1 : 1) * strides[side / 2];
      near[present] = { sign * (values[pixel] - values[other]), other };
      present += !std::isnan(values[other]);
    }
    if (present < Suspicious)
    {
      continue;
    }
    std::partial_sort(near.begin(), near.begin() + present, near.begin() + present);
    const double spread = near[present - 2].first - near[1].first;
    const double limit = LeastExcess * sigma / std::sqrt(tile.precisions[pixel]) + spread / 2;
    if (near[1].first > limit)
    {
      suspects.push_back({ pixel,
                           near[0].first > limit ? pixel : near[0].second,
                           values[near[present / 2].second],
                           near[0].first > 2 * limit });
    }
  }

  std::vector<Outlier> outliers;
  std::copy_if(suspects.begin(), suspects.end(), std::back_inserter(outliers), [&](const Outlier & suspect) {
    const auto partner = std::partition_point(
      suspects.begin(), suspects.end(), [&](const Outlier & other) { return other.pixel < suspect.partner; });
    return partner != suspects.end() && partner->pixel == suspect.partner;
  });
  return outliers;
}
} // namespace itk::icseg
