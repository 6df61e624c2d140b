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
#include "measures/icsegDistribution.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

namespace itk::icseg
{

namespace
{
constexpr int BinBits = 7;

int64_t
Floor(double value)
{
  const auto truncated = static_cast<int64_t>(value);
  return truncated - int64_t{ static_cast<double>(truncated) > value };
}
} // namespace

Distribution::Distribution(const double * values, size_t count)
  : m_Count(static_cast<double>(count))
{
  if (count == 0)
  {
    return;
  }
  m_Minimum = m_Maximum = values[0];
  for (size_t index = 0; index < count; ++index)
  {
    m_Minimum = std::min(m_Minimum, values[index]);
    m_Maximum = std::max(m_Maximum, values[index]);
    m_Mean += values[index] - values[0];
  }
  m_Mean = values[0] + m_Mean / m_Count;

  constexpr double                         AlwaysWhole = 0x1p52;
  const double                             perWidth = std::ldexp(1.0, -Exponent());
  const int64_t                            first = Floor(m_Minimum * perWidth);
  std::array<uint64_t, (2 << BinBits) + 2> counts{};
  for (size_t index = 0; index < count; ++index)
  {
    const double value = values[index];
    m_Squares += (value - m_Mean) * (value - m_Mean);
    m_AreWhole =
      m_AreWhole && (std::abs(value) > AlwaysWhole || static_cast<double>(static_cast<int64_t>(value)) == value);
    ++counts[Floor(value * perWidth) - first];
  }
  for (size_t bin = 0; bin < counts.size(); ++bin)
  {
    if (counts[bin] > 0)
    {
      m_Bins.push_back({ first + static_cast<int64_t>(bin), counts[bin] });
    }
  }
}

int
Distribution::Exponent() const
{
  // Bins are never finer than the values' own precision, so that their numbers fit.
  constexpr int Lowest = -1000;
  const double  halfRange = m_Maximum / 2 - m_Minimum / 2;
  const double  largest = std::max(-m_Minimum, m_Maximum);
  return std::max({ halfRange > 0 ? std::ilogb(halfRange) + 1 - BinBits : Lowest,
                    largest > 0 ? std::ilogb(largest) - std::numeric_limits<double>::digits : Lowest,
                    Lowest });
}

void
Distribution::Merge(const Distribution & other)
{
  if (other.m_Count == 0 || m_Count == 0)
  {
    *this = m_Count == 0 ? other : *this;
    return;
  }
  const std::array exponents{ Exponent(), other.Exponent() };
  const double     step = other.m_Mean - m_Mean;
  const double     share = other.m_Count / (m_Count + other.m_Count);
  m_Squares += other.m_Squares + m_Count * share * step * step;
  m_Mean += share * step;
  m_Count += other.m_Count;
  m_Minimum = std::min(m_Minimum, other.m_Minimum);
  m_Maximum = std::max(m_Maximum, other.m_Maximum);
  m_AreWhole = m_AreWhole && other.m_AreWhole;

  std::vector<Bin> bins = std::move(m_Bins);
  const size_t     own = bins.size();
  bins.insert(bins.end(), other.m_Bins.begin(), other.m_Bins.end());
  const std::array shares{ std::ldexp(1.0, std::max(exponents[0] - Exponent(), -100)),
                           std::ldexp(1.0, std::max(exponents[1] - Exponent(), -100)) };
  for (size_t index = 0; index < bins.size(); ++index)
  {
    bins[index].number = Floor(static_cast<double>(bins[index].number) * shares[index >= own]);
  }
  std::inplace_merge(bins.begin(),
                     bins.begin() + static_cast<ptrdiff_t>(own),
                     bins.end(),
                     [](const Bin & a, const Bin & b) { return a.number < b.number; });
  m_Bins.clear();
  for (const Bin & bin : bins)
  {
    if (m_Bins.empty() || m_Bins.back().number != bin.number)
    {
      m_Bins.push_back({ bin.number, 0 });
    }
    m_Bins.back().count += bin.count;
  }
}

double
Distribution::StandardDeviation() const
{
  return m_Count > 0 ? std::sqrt(m_Squares / std::max(m_Count - 1, 1.0)) : NAN;
}

std::array<double, 2>
Distribution::BoundsOfRank(double rank) const
{
  if (rank <= 0 || rank + 1 >= m_Count)
  {
    const double extreme = m_Count == 0 ? NAN : rank <= 0 ? m_Minimum : m_Maximum;
    return { extreme, extreme };
  }
  auto bin = m_Bins.begin();
  for (auto rest = static_cast<uint64_t>(rank); rest >= bin->count; ++bin)
  {
    rest -= bin->count;
  }
  const double width = std::ldexp(1.0, Exponent());
  const double start = static_cast<double>(bin->number) * width;
  return { std::max(start, m_Minimum), std::min(start + (m_AreWhole ? std::max(width - 1, 0.0) : width), m_Maximum) };
}

} // namespace itk::icseg
