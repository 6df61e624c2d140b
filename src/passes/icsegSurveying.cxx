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
#include "passes/icsegSurveying.h"

#include "support/icsegVectorised.h"

#include <mutex>

namespace itk::icseg
{
namespace
{
constexpr int64_t HasEqualNeighbour = 1;
constexpr int64_t HasOtherNeighbour = 2;

struct Unevenness
{
  uint64_t uneven;
  uint64_t lone;
};

ICSEG_VECTORISED Unevenness
CompareNeighbours(const double * __restrict values,
                  std::array<int, NumberOfAxes> strides,
                  int                           count,
                  int64_t * __restrict flags)
{
  uint64_t  uneven = 0;
  uint64_t  lone = 0;
  const int rising = strides[1] - strides[0];
  const int falling = rising > 0 ? strides[1] + strides[0] : 0; // One axis has no diagonals.
  for (int x = 0; x < count; ++x)
  {
    int64_t flag = 0;
    for (const int stride : strides)
    {
      for (const double other : { values[x - stride], values[x + stride] })
      {
        const double difference = std::abs(values[x] - other);
        flag |= (difference == 0 ? HasEqualNeighbour : 0) | (difference > 0 ? HasOtherNeighbour : 0);
      }
    }

    // A drawn line may run diagonally. Where both diagonals match, as on a chessboard, there is no line.
    const auto runsAlong = [&](int step) { return (values[x - step] == values[x]) & (values[x + step] == values[x]); };
    const bool isInLine = runsAlong(rising) != runsAlong(falling);
    flags[x] = flag;
    uneven += flag >= HasOtherNeighbour;
    lone += (flag == HasOtherNeighbour) & !isInLine;
  }
  return { uneven, lone };
}

/** Keeps the extremes of each column, which unlike those of a row can be found for many at once. NaN is passed over. */
ICSEG_VECTORISED int
Widen(const double * __restrict values, int count, double * __restrict lowest, double * __restrict highest)
{
  int present = 0;
  for (int x = 0; x < count; ++x)
  {
    present += !std::isnan(values[x]);
    lowest[x] = std::min(lowest[x], values[x]);
    highest[x] = std::max(highest[x], values[x]);
  }
  return present;
}

ICSEG_VECTORISED uint64_t
LowestRank(uint64_t first, int count)
{
  uint64_t lowest = UINT64_MAX;
  for (int x = 0; x < count; ++x)
  {
    lowest = std::min(lowest, Scramble(first + x));
  }
  return lowest;
}

SampleLine
LineThrough(const Tile & tile, Coordinates pixel, uint64_t rank)
{
  const Tile::Axis & axis = tile.axes[Scramble(rank) % tile.axes.size()];
  const int64_t      length = std::min<int64_t>(SampleLine::Length, tile.box.Extent(axis.index));
  pixel[axis.index] =
    std::clamp(pixel[axis.index] - length / 2, tile.box.begin[axis.index], tile.box.end[axis.index] - length);
  SampleLine line{ rank, axis.index, {}, std::vector<SampleLine::Values>(tile.numberOfChannels - 1) };
  for (int channel = 0; channel < tile.numberOfChannels; ++channel)
  {
    line.Channel(channel).fill(std::numeric_limits<double>::quiet_NaN());
    for (int step = 0; step < length; ++step)
    {
      line.Channel(channel)[step] = tile.Values(channel)[tile.Index(pixel) + step * axis.stride];
    }
  }
  return line;
}

SamplePoint
PointAt(const Tile & tile, const Grid & grid, const Coordinates & pixel, uint64_t rank)
{
  SamplePoint point{ rank, pixel, PerChannel::Zeros(tile.numberOfChannels), PerChannel::Zeros(tile.numberOfChannels) };

  // In a thin volume or mask, no pixel has both neighbours across the slices, so that axis is left out.
  // The rim of a thick mask is all mixed pixels, and stays out of the sample.
  const auto isThin = [&, first = tile.Values(0) + tile.Index(pixel)](const Tile::Axis & axis) {
    return grid.size[axis.index] == 2 || (std::isnan(first[-axis.stride]) && std::isnan(first[axis.stride]));
  };
  std::vector<Tile::Axis> axes = tile.axes;
  if (const auto thin = std::find_if(axes.begin(), axes.end(), isThin);
      axes.size() == NumberOfAxes && thin != axes.end())
  {
    axes.erase(thin);
  }
  const auto count = static_cast<double>(2 * axes.size() + 1);
  point.mean.ForEach([&](int channel) {
    const double * own = tile.Values(channel) + tile.Index(pixel);
    double         sum = 0.0;
    double         squares = 0.0;
    for (const Tile::Axis & axis : axes)
    {
      for (const double step : { own[-axis.stride] - *own, own[axis.stride] - *own })
      {
        sum += step;
        squares += step * step;
      }
    }
    point.mean[channel] = *own + sum / count;
    point.spread[channel] = std::sqrt(std::abs(squares - sum * sum / count) / std::max(count - 1, 1.0));
  });
  return point;
}

struct Draw
{
  uint64_t    rank;
  Coordinates pixel;
};

/** Samples are large, so only the `most` draws of the lowest rank become ones. */
template <typename TSampleAt>
auto
Sample(const Tile & tile, std::vector<Draw> draws, size_t most, TSampleAt sampleAt)
{
  KeepLowestRanks(draws, most);
  std::vector<decltype(sampleAt(tile, {}, 0))> samples;
  samples.reserve(draws.size());
  for (const Draw & draw : draws)
  {
    samples.push_back(sampleAt(tile, draw.pixel, draw.rank));
  }
  return samples;
}

/** Takes in the values of `box`, of which any may be missing, and returns the number that are not. */
template <typename TRowAt>
uint64_t
Tally(Range & range, const Box & box, NoiseModelEnum noiseModel, TRowAt && rowAt)
{
  const auto          width = static_cast<int>(box.Extent(0));
  std::vector<double> lowest(width, range.minimum);
  std::vector<double> highest(width, range.maximum);
  uint64_t            present = 0;
  box.ForEachRow([&](const Coordinates & start) {
    const double * values = rowAt(start);
    present += Widen(values, width, lowest.data(), highest.data());
    for (int x = 0; noiseModel != NoiseModelEnum::Gaussian && x < width; ++x)
    {
      if (values[x] > 0)
      {
        range.smallestPositive = std::min(range.smallestPositive, values[x]);
        range.hasFractions = range.hasFractions || values[x] != std::floor(values[x]);
      }
    }
  });
  range.minimum = *std::min_element(lowest.begin(), lowest.end());
  range.maximum = *std::max_element(highest.begin(), highest.end());
  return present;
}

void
SurveyBlank(Survey & survey, const Box & box, const PerChannel & value, NoiseModelEnum noiseModel)
{
  value.ForEach([&](int channel) {
    const double own = value[channel];
    survey.pixels =
      Tally(survey.ranges[channel], { {}, { 1, 1, 1 } }, noiseModel, [&](const Coordinates &) { return &own; }) *
      box.NumberOfPixels();
  });
}

/** Samples the pixels whose rank is below the survey's limits. */
void
SurveyTile(Survey & survey, Tile & tile, const Grid & grid, NoiseModelEnum noiseModel)
{
  const auto           width = static_cast<int>(tile.box.Extent(0));
  const double *       signatures = tile.Signatures();
  std::vector<int64_t> flags(width);
  std::vector<Draw>    lines;
  std::vector<Draw>    points;
  for (int channel = 0; channel < tile.numberOfChannels; ++channel)
  {
    survey.pixels = Tally(survey.ranges[channel], tile.box, noiseModel, [&](const Coordinates & start) {
      return tile.Values(channel) + tile.Index(start);
    });
  }
  const std::array<int, NumberOfAxes> strides = tile.Strides();
  tile.box.ForEachRow([&](const Coordinates & start) {
    const int begin = tile.Index(start);
    const auto [uneven, lone] =
      tile.axes.empty() ? Unevenness{} : CompareNeighbours(signatures + begin, strides, width, flags.data());
    survey.unevenPixels += uneven;
    survey.lonePixels += lone;
    const uint64_t rankLimit = std::max(uneven > 0 ? survey.lineRankLimit : 0, survey.pointRankLimit);
    const auto     first = static_cast<uint64_t>(grid.Whole().Offset(start));
    for (int x = rankLimit > 0 && LowestRank(first, width) < rankLimit ? 0 : width; x < width; ++x)
    {
      const uint64_t rank = Scramble(first + x);
      if (rank >= rankLimit)
      {
        continue;
      }
      if (rank < survey.lineRankLimit && flags[x] & HasOtherNeighbour)
      {
        lines.push_back({ rank, { start[0] + x, start[1], start[2] } });
      }
      if (rank < survey.pointRankLimit && tile.movable[begin + x])
      {
        points.push_back({ rank, { start[0] + x, start[1], start[2] } });
      }
    }
  });
  survey.lines = Sample(tile, std::move(lines), Survey::NumberOfLines, LineThrough);
  survey.points = Sample(
    tile, std::move(points), Survey::NumberOfPoints, [&](const Tile & own, const Coordinates & pixel, uint64_t rank) {
      return PointAt(own, grid, pixel, rank);
    });
}

/** One survey, to which all threads add. */
struct SharedSurvey : StepResults
{
  using StepResults::StepResults;

  std::string
  Export(const std::vector<size_t> &) override
  {
    survey.Trim();
    return Pack(survey);
  }

  void
  Import(std::string_view bytes, const std::vector<size_t> &) override
  {
    Survey part;
    Unpack(bytes, part);
    survey.Merge(std::move(part));
    survey.Trim();
  }

  std::mutex mutex;
  Survey     survey;
};

struct Surveying : StepOf<Surveying, Step, SharedSurvey>
{
  static constexpr std::string_view Name = "survey";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(questions);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 1 };
  }

  void
  Visit(const TileContext & context) override
  {
    Add(context.TileBox(), context.windows, ResultsIn(context.outcome));
  }

  void
  Add(const Box & box, const Windows & windows, SharedSurvey & total)
  {
    ImageModel asTheyAre;
    asTheyAre.channels.resize(windows.NumberOfChannels());
    asTheyAre.ignoredValue = questions.ignoredValue;
    Survey part;
    part.ranges.resize(asTheyAre.channels.size());
    {
      const std::lock_guard lock(total.mutex);
      part.lineRankLimit = questions.sampleLines || part.ranges.size() > 1 ? total.survey.lineRankLimit : 0;
      part.pointRankLimit = questions.samplePoints ? total.survey.pointRankLimit : 0;
    }

    // Points must stand for all pixels inside the mask, blank ones too.
    tile.MoveTo(box, windows.grid, asTheyAre, 1);
    const std::optional<PerChannel> blank = tile.BlankValue(windows, asTheyAre);
    if (blank && (!questions.samplePoints || std::isnan((*blank)[0])))
    {
      SurveyBlank(part, box, *blank, questions.noiseModel);
    }
    else
    {
      tile.Unpack(windows, asTheyAre);
      SurveyTile(part, tile, windows.grid, questions.noiseModel);
    }

    const std::lock_guard lock(total.mutex);
    total.survey.Merge(std::move(part));
    if (total.survey.lines.size() > Survey::NumberOfLines * 3 / 2 ||
        total.survey.points.size() > Survey::NumberOfPoints * 3 / 2)
    {
      total.survey.Trim();
    }
  }

  SurveyQuestions questions;
  Tile            tile;
};
} // namespace

Survey
SurveyImage(PassRunner & runner, const SurveyQuestions & questions)
{
  Surveying step;
  step.questions = questions;
  const Outcome outcome = runner.Pass(step, { Lattice(runner.GetGrid(), 0), {}, {}, {} });
  Survey &      survey = Surveying::ResultsIn(outcome).survey;
  survey.Finish();
  return std::move(survey);
}
} // namespace itk::icseg
