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
#include "estimation/icsegCellSurvey.h"

#include "arrays/icsegPooling.h"
#include "support/icsegVectorised.h"
#include "tiles/icsegOutliers.h"

namespace itk::icseg
{
namespace
{
/** Sums over the pixels of a row of cells, for each column of pixels. */
struct Columns
{
  explicit Columns(int64_t width)
    : sums(width)
    , counts(width)
    , roots(width)
    , rootCounts(width)
    , lowest(width, INFINITY)
    , highest(width, -INFINITY)
  {}

  std::vector<float> sums;
  std::vector<float> counts;
  std::vector<float> roots;
  std::vector<float> rootCounts;

  std::vector<float> lowest;
  std::vector<float> highest;
};

ICSEG_VECTORISED void
AddPresent(const float * __restrict terms, int count, float * __restrict sums, float * __restrict counts)
{
  for (int x = 0; x < count; ++x)
  {
    sums[x] += std::isnan(terms[x]) ? 0.0F : terms[x];
    counts[x] += std::isnan(terms[x]) ? 0.0F : 1.0F;
  }
}

/** The mixed difference is 0 on a ramp and along an edge that follows an axis, and its root keeps other edges small. */
ICSEG_VECTORISED void
TakeRoots(const float * __restrict values, int along, int across, int count, float * __restrict roots)
{
  for (int x = 0; x < count; ++x)
  {
    roots[x] = std::sqrt(std::abs(values[x + along + across] - values[x + across] - values[x + along] + values[x]));
  }
}

CellSurvey
Blank(const Box & box, const Coordinates & factors, size_t statistics, bool findsRanges)
{
  const Grid  cells{ Pooling::Covering(box, factors).Cells({}).size };
  const Field range = findsRanges ? Field(cells, NAN) : Field();
  return {
    std::vector<CellSurvey::Statistic>(statistics, { Field(cells, NAN), range, range }), Field(cells), 0, factors
  };
}

struct CellSurveying : StepOf<CellSurveying, Step, PerTile<std::vector<CellSurvey>>>
{
  static constexpr std::string_view Name = "survey cells";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(sizes, findsRanges);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 2 };
  }

  void
  Visit(const TileContext & context) override
  {
    const ImageModel & model = context.pass.model;
    tile.MoveTo(context.TileBox(), context.windows.grid, model, Reads().halo);
    tile.Unpack(context.windows, model);
    std::vector<CellSurvey> & surveys = ResultsIn(context.outcome).tiles[context.index];
    for (const Coordinates & factors : sizes)
    {
      surveys.push_back(Blank(tile.box, factors, tile.numberOfStatistics, findsRanges));
    }
    values.resize(tile.Size());
    for (int statistic = 0; statistic < tile.numberOfStatistics; ++statistic)
    {
      surveys.front().outliers += CountBlatant(FindOutliers(tile, statistic, model.sigma));
      tile.Standardise(model, statistic, 0, tile.Size(), values.data());
      for (CellSurvey & survey : surveys)
      {
        survey.roughness.grid.Whole().ForEachRow(
          [&](const Coordinates & row) { Record(Summed(row, survey.factors), row, statistic, survey); });
      }
    }
  }

  Columns
  Summed(const Coordinates & row, const Coordinates & factors)
  {
    Box strip = tile.box;
    for (const int axis : { 1, 2 })
    {
      strip.begin[axis] += row[axis] * factors[axis];
      strip.end[axis] = std::min(strip.begin[axis] + factors[axis], strip.end[axis]);
    }
    const auto width = static_cast<int>(strip.Extent(0));

    const int along = tile.Strides()[0];
    const int across = tile.Strides()[1];
    Columns   columns(width);
    roots.resize(width);
    strip.ForEachRow([&](const Coordinates & start) {
      const float * own = &values[tile.Index(start)];
      AddPresent(own, width, columns.sums.data(), columns.counts.data());
      TakeRoots(own - along - across, along, across, width, roots.data());
      AddPresent(roots.data(), width, columns.roots.data(), columns.rootCounts.data());
      for (int x = 0; findsRanges && x < width; ++x)
      {
        columns.lowest[x] = std::min(columns.lowest[x], own[x]);
        columns.highest[x] = std::max(columns.highest[x], own[x]);
      }
    });
    return columns;
  }

  void
  Record(const Columns & columns, Coordinates cell, int index, CellSurvey & survey) const
  {
    CellSurvey::Statistic & statistic = survey.statistics[index];
    const int64_t           width = survey.factors[0];
    for (int64_t first = 0; first < tile.box.Extent(0); first += width, ++cell[0])
    {
      const int64_t end = std::min(first + width, tile.box.Extent(0));
      const auto    sum = [&](const std::vector<float> & terms) {
        return std::accumulate(terms.begin() + first, terms.begin() + end, 0.0F);
      };
      statistic.means.At(cell) = sum(columns.sums) / sum(columns.counts);
      const float root = sum(columns.roots) / sum(columns.rootCounts);
      survey.roughness.At(cell) += root * root;
      if (findsRanges)
      {
        statistic.lowest.At(cell) = *std::min_element(columns.lowest.begin() + first, columns.lowest.begin() + end);
        statistic.highest.At(cell) = *std::max_element(columns.highest.begin() + first, columns.highest.begin() + end);
      }
    }
  }

  std::vector<Coordinates> sizes; ///< Of the cells, in pixels.
  bool                     findsRanges{};
  Tile                     tile;
  std::vector<float>       values;
  std::vector<float>       roots;
};

/** None lies in two tiles. */
Coordinates
FactorsFor(const Grid & grid, int64_t fewestPixels)
{
  constexpr int64_t MostCells = 1 << 19;
  Coordinates       factors{ 1, 1, 1 };
  for (int64_t side = 2; side <= Lattice::TileSide(grid); side *= 2)
  {
    std::transform(
      grid.size.begin(), grid.size.end(), factors.begin(), [side](int64_t size) { return size > 1 ? side : 1; });
    if (Box{ {}, factors }.Intersection(grid.Whole()).NumberOfPixels() >= fewestPixels &&
        Pooling::Covering(grid.Whole(), factors).Cells({}).Whole().NumberOfPixels() <= MostCells)
    {
      break;
    }
  }
  return factors;
}
} // namespace

void
CellSurvey::Paste(const CellSurvey & part, const Coordinates & first)
{
  outliers += part.outliers;
  roughness.Paste(part.roughness, first);
  for (size_t index = 0; index < statistics.size(); ++index)
  {
    statistics[index].means.Paste(part.statistics[index].means, first);
    if (!part.statistics[index].lowest.values.empty())
    {
      statistics[index].lowest.Paste(part.statistics[index].lowest, first);
      statistics[index].highest.Paste(part.statistics[index].highest, first);
    }
  }
}

std::vector<CellSurvey>
SurveyCells(PassRunner & runner, const ImageModel & model, bool findsRanges)
{
  // In a small plane, most of the usual cells may hold an edge.
  constexpr int64_t PixelsOfCell = 64;
  constexpr int64_t SmallPlane = 1 << 18;
  const Grid &      grid = runner.GetGrid();
  CellSurveying     step;
  step.findsRanges = findsRanges;
  step.sizes = { FactorsFor(grid, PixelsOfCell) };
  if (grid.Dimension() == 2 && grid.Whole().NumberOfPixels() <= SmallPlane)
  {
    step.sizes.push_back(FactorsFor(grid, PixelsOfCell / 4));
  }
  const PassContext pass{ Lattice(grid, 0), model, {}, {} };
  const Outcome     outcome = runner.Pass(step, pass);

  std::vector<CellSurvey> surveys;
  for (const Coordinates & factors : step.sizes)
  {
    surveys.push_back(Blank(grid.Whole(), factors, model.NumberOfStatistics(), findsRanges));
  }
  for (size_t tile = 0; tile < pass.lattice.NumberOfTiles(); ++tile)
  {
    const std::vector<CellSurvey> parts = std::move(CellSurveying::ResultsIn(outcome).tiles[tile]);
    for (size_t index = 0; index < surveys.size(); ++index)
    {
      surveys[index].Paste(parts[index],
                           Pooling::Covering(grid.Whole(), step.sizes[index]).CellOf(pass.lattice.TileBox(tile).begin));
    }
  }
  return surveys;
}

} // namespace itk::icseg
