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
#ifndef icsegSurvey_h
#define icsegSurvey_h

#include "icsegGrid.h"
#include "support/icsegPerChannel.h"

#include <cstddef>
#include <limits>
#include <vector>

namespace itk::icseg
{
/** Consecutive pixels along one axis. Those outside the mask or the tile are NaN. */
struct SampleLine
{
  static constexpr int Length = 16;
  using Values = std::array<double, Length>;

  Values &
  Channel(int channel)
  {
    return channel == 0 ? values : furtherValues[channel - 1];
  }
  const Values &
  Channel(int channel) const
  {
    return channel == 0 ? values : furtherValues[channel - 1];
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(rank, axis, values, furtherValues);
  }

  uint64_t            rank{}; ///< A hash of where the line was taken.
  int                 axis{};
  Values              values{};
  std::vector<Values> furtherValues;
};

/** A pixel together with its face neighbours. */
struct SamplePoint
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(rank, position, mean, spread);
  }

  uint64_t    rank{};
  Coordinates position{};
  PerChannel  mean;
  PerChannel  spread; ///< Their standard deviation, or NaN if one of them is outside the mask.
};

/** Returns the lowest rank that it dropped, or the highest of all if it dropped none. */
template <typename TSample>
uint64_t
KeepLowestRanks(std::vector<TSample> & samples, size_t count)
{
  if (samples.size() <= count)
  {
    return UINT64_MAX;
  }
  const auto dropped = samples.begin() + static_cast<ptrdiff_t>(count);
  std::nth_element(
    samples.begin(), dropped, samples.end(), [](const TSample & a, const TSample & b) { return a.rank < b.rank; });
  const uint64_t limit = dropped->rank;
  samples.resize(count);
  return limit;
}

/** What the values of one channel span. */
struct Range
{
  void
  Merge(const Range & other);

  double minimum{ std::numeric_limits<double>::infinity() };
  double maximum{ -std::numeric_limits<double>::infinity() };
  double smallestPositive{ std::numeric_limits<double>::infinity() };
  bool   hasFractions{};
};

/** What the first pass learns about the pixels inside the mask.
 *
 * The samples are those of the lowest rank, which makes them fair, and the same however the work was shared. */
struct Survey
{
  /** Enough to measure sigma to about 1%. */
  static constexpr size_t NumberOfLines = 16384;
  static constexpr size_t NumberOfPoints = 16384;

  /** The samples may then be too many. */
  void
  Merge(Survey part);

  /** Cuts the samples down to their numbers, and lowers the limits to the ranks that can still get in. */
  void
  Trim();

  /** Trims the samples and sorts them, so that sums over them round alike however the work was shared. */
  void
  Finish();

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(pixels, unevenPixels, lonePixels, ranges, lines, points);
  }

  uint64_t           pixels{};
  uint64_t           unevenPixels{}; ///< Those that differ from some neighbour.
  uint64_t           lonePixels{};   ///< Those that differ from every neighbour, and lie in no diagonal line.
  std::vector<Range> ranges;         ///< One for each channel.

  std::vector<SampleLine>  lines; ///< Through uneven pixels.
  std::vector<SamplePoint> points;
  uint64_t                 lineRankLimit{ UINT64_MAX };
  uint64_t                 pointRankLimit{ UINT64_MAX };
};
} // namespace itk::icseg

#endif
