#include "icsegVariogram.h"

#include <cmath>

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
} // namespace

Variogram::Variogram(std::vector<SampleLine> lines)
  : m_Lines(std::move(lines))
{
  for (SampleLine & line : m_Lines)
  {
    for (int index = 1; index < SampleLine::Length; ++index)
    {
      const double difference = std::abs(line.values[index] - line.values[index - 1]);
      m_Quantum = difference > 0 && (m_Quantum == 0 || difference < m_Quantum) ? difference : m_Quantum;
    }
    BlankFlatRuns(line);
  }
}

double
Variogram::Sigma(int lag, int axis) const
{
  std::vector<double> differences;
  for (const SampleLine & line : m_Lines)
  {
    for (int index = lag; (axis == AnyAxis || axis == line.axis) && index < SampleLine::Length; ++index)
    {
      const double difference = std::abs(line.values[index] - line.values[index - lag]);
      if (!std::isnan(difference))
      {
        differences.push_back(difference);
      }
    }
  }
  if (differences.empty())
  {
    return 0.0;
  }
  const double rank = Quantile * static_cast<double>(differences.size());
  const auto   nth = differences.begin() + static_cast<ptrdiff_t>(rank);
  std::nth_element(differences.begin(), nth, differences.end());

  // In a rounded image the quantile falls on a tie. Spreading the tie over one grey level undoes the rounding.
  const double low = *nth - m_Quantum / 2;
  const double high = *nth + m_Quantum / 2;
  double       below = 0.0;
  double       upTo = 0.0;
  for (const double difference : differences)
  {
    below += difference < low;
    upTo += difference <= high;
  }
  const double from = std::max(low, 0.0);
  return (from + (high - from) * (rank - below) / (upTo - below)) / QuantileOfUnitNoise;
}
} // namespace itk::icseg
