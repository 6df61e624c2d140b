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
#ifndef icsegDistribution_h
#define icsegDistribution_h

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace itk::icseg
{

/** The mean, deviation, extremes and quantiles of values that come in parts.
 *
 * Quantiles come from 128 to 256 bins across the range. A bin's width is a power of two, and it starts at a multiple of
 * that, so the bins of parts add up exactly. Only bins that hold something take memory. */
class Distribution
{
public:
  Distribution() = default;

  /** The values must be finite. */
  Distribution(const double * values, size_t count);

  void
  Merge(const Distribution & other);

  // Without values these are NaN.

  double
  Mean() const
  {
    return m_Count > 0 ? m_Mean : NAN;
  }

  double
  StandardDeviation() const;

  double
  Sum() const
  {
    return m_Count > 0 ? m_Mean * m_Count : NAN;
  }

  double
  Count() const
  {
    return m_Count;
  }

  /** The least and the greatest that the value of this rank, from 0, can be. The extremes are exact. */
  std::array<double, 2>
  BoundsOfRank(double rank) const;

  bool
  AreWhole() const
  {
    return m_AreWhole;
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(m_Count, m_Mean, m_Squares, m_Minimum, m_Maximum, m_AreWhole, m_Bins);
  }

private:
  struct Bin
  {
    int64_t  number;
    uint64_t count;
  };

  /** Of the bins' width. */
  int
  Exponent() const;

  double           m_Count{};
  double           m_Mean{};
  double           m_Squares{};
  double           m_Minimum{};
  double           m_Maximum{};
  bool             m_AreWhole{ true };
  std::vector<Bin> m_Bins; ///< By rising number.
};

} // namespace itk::icseg

#endif
