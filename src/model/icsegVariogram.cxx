#include "model/icsegVariogram.h"

#include "support/icsegBits.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace itk::icseg
{
namespace
{
/** Edges only ever add large differences, so a low quantile sees the least of them. */
constexpr double Quantile = 0.2;

/** That quantile of |a - b| for independent standard normal a and b. */
constexpr double QuantileOfUnitNoise = 0.358287;

/** So many equal pixels in a row are padding or saturation, and say nothing about noise. */
constexpr int FlatRun = 6;

void
BlankFlatRuns(SampleLine & line)
{
  auto & values = line.values;
  for (int begin = 0, end = 1; begin < SampleLine::Length; begin = end++)
  {
    while (end < SampleLine::Length && values[end] == values[begin])
    {
      ++end;
    }
    if (end - begin >= FlatRun)
    {
      std::fill(values.begin() + begin, values.begin() + end, std::numeric_limits<double>::quiet_NaN());
    }
  }
}

/** The value that `rank` others precede. None may be negative.
 *
 * This runs on one thread, so counting by leading bits first narrows the search to a few per cent of the values. */
double
Select(const std::vector<double> & values, size_t rank)
{
  constexpr int         LeadingBits = 16;
  const auto            binOf = [](double value) { return BitsOf(value) >> (64 - LeadingBits); };
  std::vector<uint32_t> counts(size_t{ 1 } << (LeadingBits - 1));
  for (const double value : values)
  {
    ++counts[binOf(value)];
  }
  size_t bin = 0;
  for (; rank >= counts[bin]; ++bin)
  {
    rank -= counts[bin];
  }
  std::vector<double> inBin;
  std::copy_if(
    values.begin(), values.end(), std::back_inserter(inBin), [&](double value) { return binOf(value) == bin; });
  std::nth_element(inBin.begin(), inBin.begin() + static_cast<ptrdiff_t>(rank), inBin.end());
  return inBin[rank];
}
} // namespace

Variogram::Variogram(std::vector<SampleLine> lines)
  : m_Lines(std::move(lines))
{
  // Whether two pixels are equal is close to random, so the inner loop has no branch on that.
  std::array<double, SampleLine::Length> smallest{};
  smallest.fill(INFINITY);
  for (SampleLine & line : m_Lines)
  {
    int ties = 0;
    for (int index = 1; index < SampleLine::Length; ++index)
    {
      const double difference = std::abs(line.values[index] - line.values[index - 1]);
      smallest[index] = std::min(smallest[index], difference > 0 ? difference : INFINITY);
      ties += difference == 0;
    }
    if (ties >= FlatRun - 1)
    {
      BlankFlatRuns(line);
    }
  }
  const double quantum = *std::min_element(smallest.begin(), smallest.end());
  m_Quantum = std::isinf(quantum) ? 0.0 : quantum;
}

double
Variogram::Sigma(int lag, int axis) const
{
  const auto          isAlong = [axis](const SampleLine & line) { return axis == AnyAxis || axis == line.axis; };
  std::vector<double> differences(std::count_if(m_Lines.begin(), m_Lines.end(), isAlong) * SampleLine::Length);
  size_t              count = 0;
  for (const SampleLine & line : m_Lines)
  {
    for (int index = isAlong(line) ? lag : SampleLine::Length; index < SampleLine::Length; ++index)
    {
      differences[count] = std::abs(line.values[index] - line.values[index - lag]);
      count += !std::isnan(differences[count]);
    }
  }
  differences.resize(count);
  if (differences.empty())
  {
    return 0.0;
  }
  const double rank = Quantile * static_cast<double>(differences.size());
  const double quantile = Select(differences, static_cast<size_t>(rank));

  // In a rounded image the quantile falls on a tie. Spreading the tie over one grey level undoes the rounding.
  const double low = quantile - m_Quantum / 2;
  const double high = quantile + m_Quantum / 2;
  int          below = 0;
  int          upTo = 0;
  for (const double difference : differences)
  {
    below += difference < low;
    upTo += difference <= high;
  }
  const double from = std::max(low, 0.0);
  return (from + (high - from) * (rank - below) / (upTo - below)) / QuantileOfUnitNoise;
}
} // namespace itk::icseg
