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
#include "model/icsegBiasMixture.h"

#include "model/icsegCholesky.h"
#include "support/icsegVectorised.h"

#include <cmath>
#include <numeric>

namespace itk::icseg
{
namespace
{
/** Tissues vary smoothly by themselves, so the sample is worth only this many independent values when a field has to
 * pay for its terms. */
constexpr double IndependentPoints = 2000;

/** The prior's precision for a linear term, and its growth with each degree. */
constexpr double LinearPrecision = 10;
constexpr double PrecisionPerDegree = 2;

/** A point counts by its component's deviation to this power. At the likelihood's -2, the most even tissue would pass
 * off its own slow change as the gain. */
constexpr double WeightPower = -1.25;

/** In noise a fit settles slowly. It is done when a round changes the description by less than this. */
constexpr int    RoundsPerDegree = 16;
constexpr double Settled = 0.1;

/** No component is taken to be more even than this share of its level, so that padding cannot decide the fit. */
constexpr double LeastDeviation = 2e-3;

/** Rounding leaves roughness few values, and no component may close in on one of them. */
constexpr double LeastDeviationOfRoughness = 0.2;

double
PriorPrecision(const BiasField::Powers & powers)
{
  const int degree = std::accumulate(powers.begin(), powers.end(), 0);
  return degree == 0 ? 1.0 : LinearPrecision * std::pow(PrecisionPerDegree, degree - 1);
}

/** Adds a point to the lower triangle of the normal equations. */
ICSEG_VECTORISED void
AddProducts(const double * __restrict terms, double weight, int size, double * __restrict normal)
{
  for (int row = 0; row < size; ++row)
  {
    const double factor = weight * terms[row];
    for (int column = 0; factor != 0 && column <= row; ++column)
    {
      normal[row * size + column] += factor * terms[column];
    }
  }
}
} // namespace

BiasMixture::BiasMixture(const BiasSample & sample, int components)
  : m_Sample(&sample)
  , m_Corrected(sample.features)
  , m_Components(components, { 0.0, {}, {}, std::vector<double>(sample.size) })
  , m_Coefficients(sample.channels)
{
  const std::vector<double> & brightness = sample.features.front();
  std::vector<size_t>         order(sample.size);
  std::iota(order.begin(), order.end(), size_t{ 0 });
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return brightness[a] < brightness[b]; });
  for (size_t place = 0; place < order.size(); ++place)
  {
    m_Components[place * components / order.size()].membership[order[place]] = 1.0;
  }
}

void
BiasMixture::Fit(int degree, int dimension)
{
  m_Degree = degree;
  if (degree == 0)
  {
    m_Corrected = m_Sample->features;
    m_Coefficients.assign(m_Sample->channels, {});
  }
  double terms = 1.0;
  for (int axis = 1; axis <= dimension; ++axis)
  {
    terms *= (degree + axis) / static_cast<double>(axis);
  }
  const auto   points = static_cast<double>(m_Sample->size);
  const double count = std::min(points, IndependentPoints);
  const double parameters =
    m_Sample->channels * terms + static_cast<double>(m_Components.size() * (2 * m_Corrected.size() + 1));
  for (int round = 0; round < RoundsPerDegree; ++round)
  {
    FitComponents();
    const double before = m_Length;
    m_Length = parameters / 2 * std::log(count) - AssignPoints() * count / points;
    for (int channel = 0; degree > 0 && channel < m_Sample->channels; ++channel)
    {
      FitPolynomial(channel);
    }
    if (round > 0 && std::abs(m_Length - before) < Settled)
    {
      return;
    }
  }
}

void
BiasMixture::FitComponents()
{
  for (Component & component : m_Components)
  {
    const std::vector<double> & membership = component.membership;
    const double                count = std::accumulate(membership.begin(), membership.end(), 1e-9);
    component.share = count / static_cast<double>(m_Sample->size);
    component.means.clear();
    component.deviations.clear();
    for (const std::vector<double> & feature : m_Corrected)
    {
      double sum = 0.0;
      double squares = 0.0;
      for (size_t point = 0; point < feature.size(); ++point)
      {
        sum += membership[point] * feature[point];
        squares += membership[point] * feature[point] * feature[point];
      }
      const double least = &feature == &m_Corrected.back() ? LeastDeviationOfRoughness : LeastDeviation;
      component.means.push_back(sum / count);
      component.deviations.push_back(std::sqrt(std::max((squares - sum * sum / count) / count, least * least)));
    }
  }
}

double
BiasMixture::AssignPoints()
{
  // Memberships hold log-densities at first.
  std::vector<double> best(m_Sample->size, -std::numeric_limits<double>::infinity());
  for (Component & component : m_Components)
  {
    std::vector<double> & densities = component.membership;
    std::fill(densities.begin(), densities.end(), std::log(component.share));
    for (size_t feature = 0; feature < m_Corrected.size(); ++feature)
    {
      const double mean = component.means[feature];
      const double precision = std::pow(component.deviations[feature], -2);
      const double width = std::log(component.deviations[feature]);
      for (size_t point = 0; point < densities.size(); ++point)
      {
        const double residual = m_Corrected[feature][point] - mean;
        densities[point] -= width + precision * residual * residual / 2;
      }
    }
    std::transform(
      best.begin(), best.end(), densities.begin(), best.begin(), [](double a, double b) { return std::max(a, b); });
  }

  double logLikelihood = 0.0;
  for (size_t point = 0; point < best.size(); ++point)
  {
    constexpr double Negligible = -12;
    double           sum = 0.0;
    for (Component & component : m_Components)
    {
      double & member = component.membership[point];
      member = member - best[point] < Negligible ? 0.0 : std::exp(member - best[point]);
      sum += member;
    }
    for (Component & component : m_Components)
    {
      component.membership[point] /= sum;
    }
    logLikelihood += best[point] + std::log(sum);
  }
  return logLikelihood;
}

void
BiasMixture::FitPolynomial(int channel)
{
  const auto meanPower = [&](double power) {
    return std::accumulate(m_Components.begin(), m_Components.end(), 0.0, [&](double sum, const Component & component) {
      return sum + component.share * std::pow(component.deviations[channel], power);
    });
  };
  const double                toPrecision = meanPower(-2) / meanPower(WeightPower);
  const std::vector<double> & logarithms = m_Sample->features[channel];
  std::vector<double>         weights(m_Sample->size);
  std::vector<double>         residuals(m_Sample->size);
  for (const Component & component : m_Components)
  {
    const double precision = toPrecision * std::pow(component.deviations[channel], WeightPower);
    for (size_t point = 0; point < weights.size(); ++point)
    {
      weights[point] += component.membership[point] * precision;
      residuals[point] += component.membership[point] * precision * (logarithms[point] - component.means[channel]);
    }
  }

  const int           size = BiasField::NumberOfTerms(m_Degree);
  std::vector<double> normal(static_cast<size_t>(size) * size);
  std::vector<double> solution(size);
  for (size_t point = 0; point < weights.size(); ++point)
  {
    const double * terms = m_Sample->TermsAt(point);
    AddProducts(terms, weights[point], size, normal.data());
    for (int row = 0; row < size; ++row)
    {
      solution[row] += residuals[point] * terms[row];
    }
  }
  // The prior also holds the terms that the sample leaves open.
  const double repeats = std::max(static_cast<double>(m_Sample->size) / IndependentPoints, 1.0);
  for (int row = 0; row < size; ++row)
  {
    normal[row * size + row] += repeats * PriorPrecision(BiasField::Terms()[row]);
  }
  Cholesky(std::move(normal), size).Solve(solution.data());
  for (size_t point = 0; point < weights.size(); ++point)
  {
    m_Corrected[channel][point] =
      logarithms[point] - std::inner_product(solution.begin(), solution.end(), m_Sample->TermsAt(point), 0.0);
  }
  m_Coefficients[channel] = std::move(solution);
}
} // namespace itk::icseg
