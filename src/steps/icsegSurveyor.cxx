#include "steps/icsegSurveyor.h"

#include "support/icsegVectorised.h"
#include "tiles/icsegTile.h"

#include <atomic>
#include <mutex>

namespace itk::icseg
{
namespace
{
/** Enough to measure sigma to about 1%. */
constexpr size_t NumberOfLines = 16384;

constexpr int32_t HasEqualNeighbour = 1;
constexpr int32_t HasOtherNeighbour = 2;

/** The output function of SplitMix64 (Steele, Lea and Flood, 2014). No two inputs share a result. */
uint64_t
Scramble(uint64_t value)
{
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

ICSEG_VECTORISED void
CompareNeighbours(const double * __restrict values, int stride, int count, int32_t * __restrict flags)
{
  for (int x = 0; x < count; ++x)
  {
    const double before = std::abs(values[x] - values[x - stride]);
    const double after = std::abs(values[x] - values[x + stride]);
    flags[x] |= (before == 0 ? HasEqualNeighbour : 0) | (after == 0 ? HasEqualNeighbour : 0) |
                (before > 0 ? HasOtherNeighbour : 0) | (after > 0 ? HasOtherNeighbour : 0);
  }
}

SampleLine
LineThrough(const Tile & tile, Coordinates pixel, uint64_t rank)
{
  const Tile::Axis & axis = tile.axes[Scramble(rank) % tile.axes.size()];
  const int64_t      length = std::min<int64_t>(SampleLine::Length, tile.box.Extent(axis.index));
  pixel[axis.index] =
    std::clamp(pixel[axis.index] - length / 2, tile.box.begin[axis.index], tile.box.end[axis.index] - length);
  SampleLine line{ rank, axis.index, {} };
  line.values.fill(std::numeric_limits<double>::quiet_NaN());
  for (int step = 0; step < length; ++step)
  {
    line.values[step] = tile.values[tile.Index(pixel) + step * axis.stride];
  }
  return line;
}

/** Takes in the range of some values, of which any may be missing. */
void
Tally(Survey & survey, const double * values, int count, NoiseModelEnum noiseModel)
{
  // Comparisons with NaN are false, so these pass over it.
  double minimum = survey.minimum;
  double maximum = survey.maximum;
  int    present = 0;
  for (int x = 0; x < count; ++x)
  {
    present += !std::isnan(values[x]);
    minimum = std::min(minimum, values[x]);
    maximum = std::max(maximum, values[x]);
  }
  survey.pixels += present;
  survey.minimum = minimum;
  survey.maximum = maximum;
  for (int x = 0; noiseModel != NoiseModelEnum::Gaussian && x < count; ++x)
  {
    if (values[x] > 0)
    {
      survey.smallestPositive = std::min(survey.smallestPositive, values[x]);
      survey.hasFractions = survey.hasFractions || values[x] != std::floor(values[x]);
    }
  }
}

Survey
SurveyBlank(const Box & box, double value, NoiseModelEnum noiseModel)
{
  Survey survey;
  Tally(survey, &value, 1, noiseModel);
  survey.pixels *= box.NumberOfPixels();
  return survey;
}

/** Samples the uneven pixels whose rank is below `rankLimit`. */
Survey
SurveyTile(const Tile & tile, const Grid & grid, NoiseModelEnum noiseModel, uint64_t rankLimit)
{
  Survey               survey;
  const auto           width = static_cast<int>(tile.box.Extent(0));
  std::vector<int32_t> flags(width);
  tile.box.ForEachRow([&](const Coordinates & start) {
    const double * values = &tile.values[tile.Index(start)];
    Tally(survey, values, width, noiseModel);
    std::fill(flags.begin(), flags.end(), 0);
    for (const Tile::Axis & axis : tile.axes)
    {
      CompareNeighbours(values, axis.stride, width, flags.data());
    }
    for (const int32_t flag : flags)
    {
      survey.unevenPixels += (flag & HasOtherNeighbour) != 0;
      survey.lonePixels += flag == HasOtherNeighbour;
    }
    const auto first = static_cast<uint64_t>(grid.Whole().Offset(start));
    for (int x = 0; x < width; ++x)
    {
      if (const uint64_t rank = Scramble(first + x); rank < rankLimit && flags[x] & HasOtherNeighbour)
      {
        survey.lines.push_back(LineThrough(tile, { start[0] + x, start[1], start[2] }, rank));
      }
    }
  });
  return survey;
}

void
Add(Survey & total, const Survey & part)
{
  total.pixels += part.pixels;
  total.unevenPixels += part.unevenPixels;
  total.lonePixels += part.lonePixels;
  total.minimum = std::min(total.minimum, part.minimum);
  total.maximum = std::max(total.maximum, part.maximum);
  total.smallestPositive = std::min(total.smallestPositive, part.smallestPositive);
  total.hasFractions = total.hasFractions || part.hasFractions;
  total.lines.insert(total.lines.end(), part.lines.begin(), part.lines.end());
}

/** Returns the lowest rank that was dropped. */
uint64_t
KeepLowestRanks(std::vector<SampleLine> & lines)
{
  std::nth_element(lines.begin(),
                   lines.begin() + NumberOfLines,
                   lines.end(),
                   [](const SampleLine & a, const SampleLine & b) { return a.rank < b.rank; });
  const uint64_t limit = lines[NumberOfLines].rank;
  lines.resize(NumberOfLines);
  return limit;
}
} // namespace

Survey
SurveyImage(Scheduler & scheduler, NoiseModelEnum noiseModel, bool sampleNoise)
{
  const Grid &          grid = scheduler.GetGrid();
  const Lattice         lattice(grid, 0);
  std::vector<Tile>     tiles(scheduler.NumberOfWorkers());
  Survey                total;
  std::mutex            mutex;
  std::atomic<uint64_t> rankLimit{ sampleNoise ? UINT64_MAX : 0 };
  scheduler.Pass(lattice, false, [&](size_t index, unsigned int worker) {
    Tile & tile = tiles[worker];
    tile.MoveTo(lattice.TileBox(index), grid, {});
    const std::optional<double> blank = tile.BlankValue(scheduler.Image(), scheduler.Mask(), 1.0);
    if (!blank)
    {
      tile.Unpack(scheduler.Image(), scheduler.Mask(), {});
    }
    const Survey part =
      blank ? SurveyBlank(tile.box, *blank, noiseModel) : SurveyTile(tile, grid, noiseModel, rankLimit);
    const std::lock_guard lock(mutex);
    Add(total, part);
    if (total.lines.size() > NumberOfLines * 3 / 2)
    {
      rankLimit = KeepLowestRanks(total.lines);
    }
  });
  if (total.lines.size() > NumberOfLines)
  {
    KeepLowestRanks(total.lines);
  }
  return total;
}
} // namespace itk::icseg
