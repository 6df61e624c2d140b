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
 * With a known sigma, the last term is RSS / (2 tau sigma^2) + n ln sigma, where tau allows for correlated noise. */
struct Criterion
{
  CriterionEnum kind{ CriterionEnum::MDL };
  double        pixels{}; ///< n
  double        penaltyWeight{ 1.0 };
  double        sigma{};                  ///< 0 when it is estimated from the residuals.
  double        correlationFactor{ 1.0 }; ///< tau

  double
  PerRegion() const
  {
    return penaltyWeight * (kind == CriterionEnum::AIC ? 2.0 : std::log(pixels));
  }

  double
  PerFace() const
  {
    return kind == CriterionEnum::MDL ? penaltyWeight * std::log(3.0) : 0.0;
  }

  double
  PerLogSize() const
  {
    return kind == CriterionEnum::MDL ? penaltyWeight / 2 : 0.0;
  }

  /** The noise variance that goes with a fit. It is never quite 0, so that exact fits can still be ranked. */
  double
  Variance(double deviance) const
  {
    return sigma > 0 ? correlationFactor * sigma * sigma : std::max(2 * deviance / pixels, 1e-200);
  }

  double
  DataTerm(double deviance) const
  {
    return sigma > 0 ? deviance / Variance(deviance) + pixels * std::log(sigma)
                     : pixels / 2 * std::log(Variance(deviance));
  }

  /** DataTerm(deviance + added) - DataTerm(deviance), without the cancellation. */
  double
  DataTermIncrease(double deviance, double added) const
  {
    const double linear = added / Variance(deviance);
    return sigma > 0 ? linear : pixels / 2 * std::log1p(2 * linear / pixels);
  }

  Terms
  Evaluate(const Totals & totals) const
  {
    return { PerRegion() * totals.regions,
             PerFace() * totals.boundary,
             PerLogSize() * totals.logSizes,
             DataTerm(totals.deviance) };
  }

  /** The logarithm lies below its tangent, so a move that pays at these prices lowers the criterion too. */
  Prices
  PricesAt(double deviance) const
  {
    const double variance = Variance(deviance);
    return { variance, variance * PerFace(), variance * PerRegion() };
  }

  Criterion
  WithKind(CriterionEnum other) const
  {
    return { other, pixels, penaltyWeight, sigma, correlationFactor };
  }

  Criterion
  Scaled(double factor) const
  {
    return { kind, pixels, penaltyWeight * factor, sigma, correlationFactor };
  }
};
} // namespace itk::icseg

#endif
