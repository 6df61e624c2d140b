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
#include "model/icsegBiasSample.h"

#include <cmath>

namespace itk::icseg
{
namespace
{
constexpr size_t FewestPoints = 250;
constexpr size_t MostPoints = 8192;

struct RoughPoint
{
  const SamplePoint * point;
  double              roughness;
};

/** Only points with a signal say anything about a gain. A channel that is 0 throughout is passed over. */
std::vector<RoughPoint>
PointsWithSignal(const std::vector<SamplePoint> & points)
{
  PerChannel totalSpread = PerChannel::Zeros(points.front().mean.size());
  for (const SamplePoint & point : points)
  {
    totalSpread.Add(std::isnan(point.spread[0]) ? PerChannel::Zeros(totalSpread.size()) : point.spread);
  }
  std::vector<RoughPoint> chosen;
  for (const SamplePoint & point : points)
  {
    const double roughness = totalSpread.Sum([&](int channel) {
      return totalSpread[channel] == 0 ? 0.0
             : point.mean[channel] > point.spread[channel]
               ? point.spread[channel] / totalSpread[channel] / point.mean[channel]
               : NAN;
    });
    if (roughness > 0 && chosen.size() < MostPoints)
    {
      chosen.push_back({ &point, roughness });
    }
  }
  return chosen;
}

/** One physical scale serves all axes, so that the field cannot change quickly across a thin slab. */
BiasField
FrameAround(const std::vector<RoughPoint> & points, const Grid & grid)
{
  BiasField frame;
  double    radius = 0.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto [low, high] = std::minmax_element(points.begin(), points.end(), [axis](const auto & a, const auto & b) {
      return a.point->position[axis] < b.point->position[axis];
    });
    const auto last = static_cast<double>(high->point->position[axis]);
    frame.centre[axis] = (static_cast<double>(low->point->position[axis]) + last) / 2;
    radius = std::max(radius, (last - frame.centre[axis]) * grid.spacing[axis]);
  }
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    frame.perPixel[axis] = grid.spacing[axis] / radius;
  }
  return frame;
}
} // namespace

BiasSample::BiasSample(const std::vector<SamplePoint> & points, const Grid & grid)
{
  const std::vector<RoughPoint> chosen = points.empty() ? std::vector<RoughPoint>() : PointsWithSignal(points);
  if (chosen.size() < FewestPoints)
  {
    return;
  }
  channels = points.front().mean.size();
  size = chosen.size();
  frame = FrameAround(chosen, grid);
  features.resize(channels + 1);
  for (const auto & [point, roughness] : chosen)
  {
    for (int channel = 0; channel < channels; ++channel)
    {
      features[channel].push_back(point->mean[channel] > 0 ? std::log(point->mean[channel]) : 0.0);
    }
    features.back().push_back(std::log(roughness));
    for (const BiasField::Powers & powers : BiasField::Terms())
    {
      terms.push_back(1.0);
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        for (int power = 0; power < powers[axis]; ++power)
        {
          terms.back() *= frame.Variable(axis, point->position[axis]);
        }
      }
    }
  }
}
} // namespace itk::icseg
