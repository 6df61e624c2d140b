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
#include "icsegParallelFor.h"
#include "icsegSegmentation.h"
#include "model/icsegBiasMixture.h"

#include <cmath>
#include <numeric>

namespace itk::icseg
{
namespace
{
/** The degree rises step by step. A field of a high degree would at first take up the anatomy. */
BiasMixture
BestMixture(const BiasSample & sample, int components, int dimension)
{
  BiasMixture mixture(sample, components);
  BiasMixture best = mixture;
  best.Fit(0, dimension);
  for (int degree = 1; degree <= BiasField::HighestDegree; ++degree)
  {
    mixture.Fit(degree, dimension);
    if (mixture.Length() < best.Length())
    {
      best = mixture;
    }
  }
  // The components have had longer to settle by now, and a field must not take the credit for that.
  mixture.Fit(0, dimension);
  return mixture.Length() < best.Length() ? mixture : best;
}

BiasField
FieldOf(const BiasSample & sample, const BiasMixture & mixture, int channel, const std::vector<SamplePoint> & points)
{
  BiasField field = sample.frame;
  field.degree = mixture.Degree();
  field.coefficients = mixture.Coefficients(channel);
  if (!field.Exists())
  {
    return field;
  }
  field.lowest = std::numeric_limits<double>::infinity();
  field.highest = -field.lowest;
  for (size_t point = 0; point < sample.size; ++point)
  {
    constexpr double Margin = 0.1;
    const double     value =
      std::inner_product(field.coefficients.begin(), field.coefficients.end(), sample.TermsAt(point), 0.0);
    field.lowest = std::min(field.lowest, value - Margin);
    field.highest = std::max(field.highest, value + Margin);
  }
  double sum = 0.0;
  for (const SamplePoint & point : points)
  {
    double gain = 0.0;
    field.Row(point.position, 1, &gain);
    sum += gain;
  }
  const double excess = std::log(sum / static_cast<double>(points.size()));
  field.coefficients[0] -= excess;
  field.lowest -= excess;
  field.highest -= excess;
  return field;
}
} // namespace

std::optional<int>
SignedChannelOf(const std::vector<SamplePoint> & points)
{
  // The mean of noise about 0 is seldom twice its spread.
  constexpr double Spreads = 2;
  constexpr double Seldom = 0.02;
  for (int channel = 0; !points.empty() && channel < points.front().mean.size(); ++channel)
  {
    const auto negative = std::count_if(points.begin(), points.end(), [channel](const SamplePoint & point) {
      return point.mean[channel] < -Spreads * point.spread[channel];
    });
    if (static_cast<double>(negative) > Seldom * static_cast<double>(points.size()))
    {
      return channel;
    }
  }
  return std::nullopt;
}

std::vector<BiasField>
FitBiasFields(const std::vector<SamplePoint> & points,
              const Grid &                     grid,
              unsigned int                     classes,
              const Executor &                 executor)
{
  const BiasSample sample(points, grid);
  if (sample.size == 0)
  {
    return {};
  }
  // A class has a component for its inside, and one for its edges towards either side.
  constexpr int          MostComponents = 12;
  const std::vector<int> counts =
    classes > 0 ? std::vector{ std::min(3 * static_cast<int>(classes), MostComponents) } : std::vector{ 8, 6, 4, 2 };
  std::vector<std::optional<BiasMixture>> mixtures(counts.size());
  ParallelFor(executor, counts.size(), [&](size_t index) {
    mixtures[index] = BestMixture(sample, counts[index], grid.Dimension());
  });
  const BiasMixture & best = **std::min_element(
    mixtures.begin(), mixtures.end(), [](const auto & a, const auto & b) { return a->Length() < b->Length(); });

  std::vector<BiasField> fields;
  fields.reserve(sample.channels);
  for (int channel = 0; channel < sample.channels; ++channel)
  {
    fields.push_back(FieldOf(sample, best, channel, points));
  }
  return fields;
}
} // namespace itk::icseg
