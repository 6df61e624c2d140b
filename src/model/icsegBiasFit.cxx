#include "icsegSegmentation.h"
#include "model/icsegBiasField.h"
#include "support/icsegCholesky.h"
#include "support/icsegShare.h"

#include <cmath>
#include <numeric>

namespace itk::icseg
{
namespace
{
/** The share of the points, the flattest, that lie away from boundaries. */
constexpr double FlatShare = 0.4;

/** Tissues vary smoothly by themselves, so the sample is worth only this many independent values when a field has to
 * pay for its terms. */
constexpr double IndependentPoints = 1000;

/** The prior's precision for a linear term, and its growth with each degree. Without it, a sharp turn of the field can
 * lift a whole structure, such as the cerebellum, into another class. */
constexpr double LinearPrecision = 5;
constexpr double PrecisionPerDegree = 2;

constexpr size_t FewestPoints = 100;

/** In noise a fit settles slowly. It is done when a round changes the description by less than this. */
constexpr int    RoundsPerDegree = 24;
constexpr double Settled = 0.05;

/** No class is taken to be more even than this share of its level, so that padding cannot decide the fit. */
constexpr double LeastDeviation = 2e-3;

/** The logarithms of the flat points, and the polynomial's terms there. */
struct Sample
{
  Sample(const std::vector<SamplePoint> & points, const Grid & grid)
    : channels(points.front().mean.size())
  {
    const std::vector<const SamplePoint *> flat = FlatPoints(points);
    size = flat.size();
    if (size < FewestPoints)
    {
      return;
    }
    ChooseFrame(flat, grid);
    for (const SamplePoint * point : flat)
    {
      point->mean.ForEach(
        [&](int channel) { logarithms.push_back(point->mean[channel] > 0 ? std::log(point->mean[channel]) : 0.0); });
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

  const double *
  TermsAt(size_t point) const
  {
    return &terms[point * BiasField::Terms().size()];
  }

  int                 channels;
  size_t              size{};
  BiasField           frame;
  std::vector<double> logarithms;
  std::vector<double> terms;

private:
  /** Only points with a signal say anything about a gain. A channel that is 0 throughout is passed over. */
  static std::vector<const SamplePoint *>
  FlatPoints(const std::vector<SamplePoint> & points)
  {
    PerChannel totalSpread = PerChannel::Zeros(points.front().mean.size());
    for (const SamplePoint & point : points)
    {
      totalSpread.Add(std::isnan(point.spread[0]) ? PerChannel::Zeros(totalSpread.size()) : point.spread);
    }
    std::vector<std::pair<double, const SamplePoint *>> candidates;
    for (const SamplePoint & point : points)
    {
      const double roughness = totalSpread.Sum([&](int channel) {
        return totalSpread[channel] == 0                     ? 0.0
               : point.mean[channel] > point.spread[channel] ? point.spread[channel] / totalSpread[channel]
                                                             : NAN;
      });
      if (roughness > 0)
      {
        candidates.emplace_back(roughness, &point);
      }
    }
    std::sort(candidates.begin(), candidates.end());
    std::vector<const SamplePoint *> flat;
    for (size_t index = 0; static_cast<double>(index) < FlatShare * static_cast<double>(candidates.size()); ++index)
    {
      flat.push_back(candidates[index].second);
    }
    return flat;
  }

  /** One physical scale serves all axes, so that the field cannot change quickly across a thin slab. */
  void
  ChooseFrame(const std::vector<const SamplePoint *> & flat, const Grid & grid)
  {
    double radius = 0.0;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      const auto [low, high] = std::minmax_element(flat.begin(), flat.end(), [axis](const auto * a, const auto * b) {
        return a->position[axis] < b->position[axis];
      });
      frame.centre[axis] = static_cast<double>((*low)->position[axis] + (*high)->position[axis]) / 2;
      radius =
        std::max(radius, (static_cast<double>((*high)->position[axis]) - frame.centre[axis]) * grid.spacing[axis]);
    }
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      frame.perPixel[axis] = grid.spacing[axis] / radius;
    }
  }
};

/** Classes with Gaussian logarithms under a polynomial, fitted by expectation and maximisation. */
class Mixture
{
public:
  /** The classes start as equal shares of the points, by brightness. */
  Mixture(const Sample & sample, int classes)
    : coefficients(sample.channels)
    , m_Sample(&sample)
    , m_Classes(classes)
    , m_Corrected(sample.logarithms)
    , m_Membership(sample.size * classes)
  {
    std::vector<size_t> order(sample.size);
    std::iota(order.begin(), order.end(), size_t{ 0 });
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return Corrected(a, 0) < Corrected(b, 0); });
    for (size_t place = 0; place < order.size(); ++place)
    {
      m_Membership[order[place] * classes + place * classes / order.size()] = 1.0;
    }
  }

  /** Settles the classes and a field of the given degree on each other. */
  void
  Fit(int newDegree, int dimension)
  {
    degree = newDegree;
    for (int round = 0; round < RoundsPerDegree; ++round)
    {
      FitClasses();
      const double logLikelihood = Assign();
      for (int channel = 0; degree > 0 && channel < m_Sample->channels; ++channel)
      {
        FitField(channel);
      }
      double terms = 1.0;
      for (int axis = 1; axis <= dimension; ++axis)
      {
        terms *= (degree + axis) / static_cast<double>(axis);
      }
      const double count = std::min(static_cast<double>(m_Sample->size), IndependentPoints);
      const double parameters = m_Sample->channels * (terms + 2 * m_Classes) + m_Classes;
      const double before = length;
      length = parameters / 2 * std::log(count) - logLikelihood * count / static_cast<double>(m_Sample->size);
      if (round > 0 && std::abs(length - before) < Settled)
      {
        return;
      }
    }
  }

  int                              degree{};
  double                           length{}; ///< Of the description of the sample.
  std::vector<std::vector<double>> coefficients;

private:
  struct Class
  {
    double     share{};
    PerChannel mean;
    PerChannel precision;
  };

  double
  Corrected(size_t point, int channel) const
  {
    return m_Corrected[point * m_Sample->channels + channel];
  }

  void
  FitClasses()
  {
    m_Fits.assign(m_Classes, { 0.0, PerChannel::Zeros(m_Sample->channels), PerChannel::Zeros(m_Sample->channels) });
    for (int kind = 0; kind < m_Classes; ++kind)
    {
      Class & fit = m_Fits[kind];
      for (int channel = 0; channel < m_Sample->channels; ++channel)
      {
        double count = 1e-9;
        double sum = 0.0;
        double squares = 0.0;
        for (size_t point = 0; point < m_Sample->size; ++point)
        {
          const double member = m_Membership[point * m_Classes + kind];
          count += member;
          sum += member * Corrected(point, channel);
          squares += member * Corrected(point, channel) * Corrected(point, channel);
        }
        fit.share = count / static_cast<double>(m_Sample->size);
        fit.mean[channel] = sum / count;
        fit.precision[channel] = 1 / std::max((squares - sum * sum / count) / count, LeastDeviation * LeastDeviation);
      }
    }
  }

  /** Returns the log-likelihood. */
  double
  Assign()
  {
    std::vector<double> priors;
    for (const Class & fit : m_Fits)
    {
      priors.push_back(std::log(fit.share) +
                       fit.precision.Sum([&](int channel) { return std::log(fit.precision[channel]) / 2; }));
    }
    double logLikelihood = 0.0;
    for (size_t point = 0; point < m_Sample->size; ++point)
    {
      double * members = &m_Membership[point * m_Classes];
      for (int kind = 0; kind < m_Classes; ++kind)
      {
        const Class & fit = m_Fits[kind];
        members[kind] = priors[kind] - fit.mean.Sum([&](int channel) {
          const double residual = Corrected(point, channel) - fit.mean[channel];
          return fit.precision[channel] * residual * residual / 2;
        });
      }
      constexpr double Negligible = -12;
      const double     best = *std::max_element(members, members + m_Classes);
      std::transform(members, members + m_Classes, members, [best](double term) {
        return term == best ? 1.0 : term - best < Negligible ? 0.0 : std::exp(term - best);
      });
      const double sum = std::accumulate(members, members + m_Classes, 0.0);
      std::transform(members, members + m_Classes, members, [sum](double term) { return term / sum; });
      logLikelihood += best + std::log(sum);
    }
    return logLikelihood;
  }

  /** Weighted least squares. The prior also holds the terms that the sample leaves open. */
  void
  FitField(int channel)
  {
    const int           size = BiasField::NumberOfTerms(degree);
    const int           channels = m_Sample->channels;
    std::vector<double> normal(static_cast<size_t>(size) * size);
    std::vector<double> solution(size);
    for (size_t point = 0; point < m_Sample->size; ++point)
    {
      double weight = 0.0;
      double residual = 0.0;
      for (int kind = 0; kind < m_Classes; ++kind)
      {
        const double own = m_Membership[point * m_Classes + kind] * m_Fits[kind].precision[channel];
        weight += own;
        residual += own * (m_Sample->logarithms[point * channels + channel] - m_Fits[kind].mean[channel]);
      }
      const double * terms = m_Sample->TermsAt(point);
      for (int row = 0; row < size; ++row)
      {
        solution[row] += residual * terms[row];
        const double factor = weight * terms[row];
        for (int column = 0; factor != 0 && column <= row; ++column)
        {
          normal[row * size + column] += factor * terms[column];
        }
      }
    }
    for (int row = 0; row < size; ++row)
    {
      const BiasField::Powers & powers = BiasField::Terms()[row];
      const int                 order = std::accumulate(powers.begin(), powers.end(), 0);
      const double precision = order == 0 ? 1.0 : LinearPrecision * std::pow(PrecisionPerDegree, order - 1);
      normal[row * size + row] += precision * std::max(static_cast<double>(m_Sample->size) / IndependentPoints, 1.0);
    }
    Cholesky(std::move(normal), size).Solve(solution.data());
    for (size_t point = 0; point < m_Sample->size; ++point)
    {
      m_Corrected[point * channels + channel] =
        m_Sample->logarithms[point * channels + channel] -
        std::inner_product(solution.begin(), solution.end(), m_Sample->TermsAt(point), 0.0);
    }
    coefficients[channel] = std::move(solution);
  }

  const Sample *      m_Sample;
  int                 m_Classes;
  std::vector<double> m_Corrected;
  std::vector<double> m_Membership;
  std::vector<Class>  m_Fits;
};

/** The degree rises step by step. A field of a high degree would at first take up the anatomy. */
Mixture
BestMixture(const Sample & sample, int classes, int dimension)
{
  Mixture mixture(sample, classes);
  Mixture best = mixture;
  best.Fit(0, dimension);
  for (int degree = 1; degree <= BiasField::HighestDegree; ++degree)
  {
    mixture.Fit(degree, dimension);
    if (mixture.length < best.length)
    {
      best = mixture;
    }
  }
  return best;
}

BiasField
FieldOf(const Sample & sample, const Mixture & mixture, int channel, const std::vector<SamplePoint> & points)
{
  BiasField field = sample.frame;
  field.degree = mixture.degree;
  field.coefficients = mixture.coefficients[channel];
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

void
VerifyAGainCanExplain(const std::vector<SamplePoint> & points)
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
      throw Error("A bias field is a gain, which cannot explain the negative values of " +
                  (points.front().mean.size() == 1 ? "this image" : "channel " + std::to_string(channel + 1)) +
                  ". CT and other signed images have no such field: leave the bias correction off.");
    }
  }
}

std::vector<BiasField>
FitBiasFields(const std::vector<SamplePoint> & points,
              const Grid &                     grid,
              unsigned int                     classes,
              const Executor &                 executor)
{
  if (points.empty())
  {
    return {};
  }
  const Sample sample(points, grid);
  if (sample.size < FewestPoints)
  {
    return {};
  }
  constexpr int          MostClasses = 12;
  const std::vector<int> counts =
    classes > 0 ? std::vector{ std::min(static_cast<int>(classes), MostClasses) } : std::vector{ 8, 6, 4, 3, 2, 1 };
  std::vector<std::optional<Mixture>> mixtures(counts.size());
  Share(executor, counts.size(), [&](size_t index) {
    mixtures[index] = BestMixture(sample, counts[index], grid.Dimension());
  });
  const Mixture & best = **std::min_element(
    mixtures.begin(), mixtures.end(), [](const auto & a, const auto & b) { return a->length < b->length; });

  std::vector<BiasField> fields;
  fields.reserve(sample.channels);
  for (int channel = 0; channel < sample.channels; ++channel)
  {
    fields.push_back(FieldOf(sample, best, channel, points));
  }
  return fields;
}
} // namespace itk::icseg
