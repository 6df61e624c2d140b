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
#include "model/icsegVariogram.h"

#include "support/icsegBits.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <set>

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

/** Otherwise the image is a drawing or a set of labels, and its ties are all true. */
bool
HasManyValues(const std::vector<SampleLine> & lines)
{
  constexpr size_t Many = 16;
  std::set<double> values;
  for (auto line = lines.begin(); line != lines.end() && values.size() <= Many; ++line)
  {
    std::copy_if(line->values.begin(), line->values.end(), std::inserter(values, values.end()), [](double value) {
      return !std::isnan(value);
    });
  }
  return values.size() > Many;
}

/** Clipping and repeated pixels make far more ties than rounding would, and those say nothing about the noise. */
size_t
CountFalseTies(const std::vector<double> & differences, double quantum)
{
  std::array<double, 3> counts{};
  for (const double difference : differences)
  {
    counts[0] += difference == 0;
    counts[1] += difference > 0 && difference < 1.5 * quantum;
    counts[2] += difference >= 1.5 * quantum && difference < 2.5 * quantum;
  }
  // Follows a Gaussian back from the differences of two grey levels and of one. Those come with either sign.
  const double     ofRounding = counts[1] / 2 * std::cbrt(std::max((counts[1] + 1) / (counts[2] + 1), 1.0));
  constexpr double FarMore = 2;
  constexpr double Notable = 0.05;
  const double     excess = counts[0] - ofRounding;
  return counts[0] > FarMore * ofRounding && excess > Notable * static_cast<double>(differences.size())
           ? static_cast<size_t>(excess)
           : 0;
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

Variogram::Variogram(std::vector<SampleLine> lines, bool hasEvenLevels)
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
  m_DoubtsTies = hasEvenLevels && HasManyValues(m_Lines);
}

double
Variogram::ShareOfRepeats(int axis) const
{
  const std::vector<double> differences = Differences(1, axis);
  return m_DoubtsTies && !differences.empty()
           ? static_cast<double>(CountFalseTies(differences, m_Quantum)) / static_cast<double>(differences.size())
           : 0.0;
}

std::vector<double>
Variogram::Differences(int lag, int axis) const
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
  return differences;
}

double
Variogram::Sigma(int lag, int axis) const
{
  std::vector<double> differences = Differences(lag, axis);
  size_t              falseTies = m_DoubtsTies ? CountFalseTies(differences, m_Quantum) : 0;
  if (falseTies > 0)
  {
    const auto isFalseTie = [&](double difference) { return difference == 0 && falseTies > 0 && falseTies-- > 0; };
    differences.erase(std::remove_if(differences.begin(), differences.end(), std::ref(isFalseTie)), differences.end());
  }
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
