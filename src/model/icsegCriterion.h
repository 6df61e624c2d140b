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
#ifndef icsegCriterion_h
#define icsegCriterion_h

#include "icsegSegmentation.h"

#include <cmath>

namespace itk::icseg
{
/** The sums over a partition that the criteria depend on. */
struct Totals
{
  double regions{};  ///< m
  double boundary{}; ///< B: the faces between regions, each counted by its weight
  double logSizes{}; ///< The sum of ln a
  double deviance{}; ///< RSS / 2 under Gaussian noise
};

/** What a step that holds sigma fixed charges, in units of deviance. */
struct Prices
{
  double variance{}; ///< The deviance that is worth one unit of the criterion.
  double face{};
  double region{};

  Prices
  Scaled(double factor) const
  {
    return { variance, face * factor, region * factor };
  }
};

/** The criteria of Aue and Lee (2011), Section 2:
 *
 *     MDL = m ln n + B ln 3 + (1/2) sum ln a + (n/2) ln(RSS/n)
 *     BIC = m ln n                           + (n/2) ln(RSS/n)
 *     AIC = 2 m                              + (n/2) ln(RSS/n)
 *
 * With a known sigma, the last term is RSS / (2 tau sigma^2) + n ln sigma, where tau allows for correlated noise.
 *
 * With k whitened channels, the last term covers n k values, and a region pays for each further level: (1/2) ln a under
 * MDL, (1/2) ln n under BIC, and 1 under AIC. */
struct Criterion
{
  CriterionEnum kind{ CriterionEnum::MDL };
  double        pixels{}; ///< n
  double        penaltyWeight{ 1.0 };
  double        sigma{};                  ///< 0 when it is estimated from the residuals.
  double        correlationFactor{ 1.0 }; ///< tau
  double        channels{ 1.0 };          ///< k
  double        regionWeight{ 1.0 }; ///< Noise that differs from place to place has long tails, so a region costs more.

  double
  Values() const
  {
    return pixels * channels;
  }

  double
  PerRegion() const
  {
    const double withLevels = kind == CriterionEnum::MDL ? 1.0 : (channels + 1) / 2;
    return penaltyWeight * regionWeight * (kind == CriterionEnum::AIC ? 2.0 : std::log(pixels)) * withLevels;
  }

  double
  PerFace() const
  {
    return kind == CriterionEnum::MDL ? penaltyWeight * std::log(3.0) : 0.0;
  }

  double
  PerLogSize() const
  {
    return kind == CriterionEnum::MDL ? penaltyWeight * channels / 2 : 0.0;
  }

  /** The noise variance that goes with a fit. It is never quite 0, so that exact fits can still be ranked. */
  double
  Variance(double deviance) const
  {
    return sigma > 0 ? correlationFactor * sigma * sigma : std::max(2 * deviance / Values(), 1e-200);
  }

  double
  DataTerm(double deviance) const
  {
    return sigma > 0 ? deviance / Variance(deviance) + Values() * std::log(sigma)
                     : Values() / 2 * std::log(Variance(deviance));
  }

  /** DataTerm(deviance + added) - DataTerm(deviance), without the cancellation. */
  double
  DataTermIncrease(double deviance, double added) const
  {
    const double linear = added / Variance(deviance);
    return sigma > 0 ? linear : Values() / 2 * std::log1p(2 * linear / Values());
  }

  Terms
  Evaluate(const Totals & totals) const
  {
    return { PerRegion() * totals.regions,
             PerFace() * totals.boundary,
             PerLogSize() * totals.logSizes,
             DataTerm(totals.deviance) };
  }

  /** For classes, where each connected piece must also say which class it is. */
  Terms
  EvaluateClasses(const Totals & totals, uint64_t connectedPieces) const
  {
    Terms terms = Evaluate(totals);
    terms.regions += penaltyWeight * static_cast<double>(connectedPieces) * std::log(totals.regions);
    return terms;
  }

  /** The logarithm lies below its tangent, so a move that pays at these prices lowers the criterion too. */
  Prices
  PricesAt(double deviance) const
  {
    const double variance = Variance(deviance);
    // Prices know no sizes, so further levels cost what they would in a region of 20 pixels.
    constexpr double SmallLogSize = 3.0;
    const double     furtherLevels = PerLogSize() * (1 - 1 / channels) * SmallLogSize;
    return { variance, variance * PerFace(), variance * (PerRegion() + furtherLevels) };
  }

  Criterion
  WithKind(CriterionEnum other) const
  {
    return { other, pixels, penaltyWeight, sigma, correlationFactor, channels, regionWeight };
  }

  Criterion
  Scaled(double factor) const
  {
    return { kind, pixels, penaltyWeight * factor, sigma, correlationFactor, channels, regionWeight };
  }
};
} // namespace itk::icseg

#endif
