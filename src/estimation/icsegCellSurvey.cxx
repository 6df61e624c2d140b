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
Blank(const Grid & cells, size_t statistics, bool findsRanges)
{
  const Field range = findsRanges ? Field(cells, NAN) : Field();
  return { std::vector<CellSurvey::Statistic>(statistics, { Field(cells, NAN), range, range }), Field(cells) };
}

struct CellSurveying : StepOf<CellSurveying, Step, PerTile<CellSurvey>>
{
  static constexpr std::string_view Name = "survey cells";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(factors, findsRanges);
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
    const Grid   cells = Pooling::Covering(tile.box, factors).Cells({});
    CellSurvey & survey = ResultsIn(context.outcome).tiles[context.index] =
      Blank(cells, tile.numberOfStatistics, findsRanges);

    survey.outliers = tile.blatantOutliers;
    values.resize(tile.Size());
    for (int statistic = 0; statistic < tile.numberOfStatistics; ++statistic)
    {

      survey.outliers += model.hasOutliers ? 0 : CountBlatant(FindOutliers(tile, statistic, model.sigma));
      tile.Standardise(model, statistic, 0, tile.Size(), values.data());
      cells.Whole().ForEachRow(
        [&](const Coordinates & row) { Record(Summed(row), row, survey.statistics[statistic], survey.roughness); });
    }
  }

  Columns
  Summed(const Coordinates & row)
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
  Record(const Columns & columns, Coordinates cell, CellSurvey::Statistic & statistic, Field & roughness) const
  {
    for (int64_t first = 0; first < tile.box.Extent(0); first += factors[0], ++cell[0])
    {
      const int64_t end = std::min(first + factors[0], tile.box.Extent(0));
      const auto    sum = [&](const std::vector<float> & terms) {
        return std::accumulate(terms.begin() + first, terms.begin() + end, 0.0F);
      };
      statistic.means.At(cell) = sum(columns.sums) / sum(columns.counts);
      const float root = sum(columns.roots) / sum(columns.rootCounts);
      roughness.At(cell) += root * root;
      if (findsRanges)
      {
        statistic.lowest.At(cell) = *std::min_element(columns.lowest.begin() + first, columns.lowest.begin() + end);
        statistic.highest.At(cell) = *std::max_element(columns.highest.begin() + first, columns.highest.begin() + end);
      }
    }
  }

  Coordinates        factors{};
  bool               findsRanges{};
  Tile               tile;
  std::vector<float> values;
  std::vector<float> roots;
};

/** Cells of at least 64 pixels, and in a large image of more. None lies in two tiles. */
Coordinates
FactorsFor(const Grid & grid)
{
  constexpr int64_t FewestPixels = 64;
  constexpr int64_t MostCells = 1 << 19;
  Coordinates       factors{ 1, 1, 1 };
  for (int64_t side = 2; side <= Lattice::TileSide(grid); side *= 2)
  {
    std::transform(
      grid.size.begin(), grid.size.end(), factors.begin(), [side](int64_t size) { return size > 1 ? side : 1; });
    if (Box{ {}, factors }.Intersection(grid.Whole()).NumberOfPixels() >= FewestPixels &&
        Pooling::Covering(grid.Whole(), factors).Cells({}).Whole().NumberOfPixels() <= MostCells)
    {
      break;
    }
  }
  return factors;
}
} // namespace

CellSurvey
SurveyCells(PassRunner & runner, const ImageModel & model, bool findsRanges)
{
  const Grid &  grid = runner.GetGrid();
  CellSurveying step;
  step.factors = FactorsFor(grid);
  step.findsRanges = findsRanges;
  const PassContext pass{ Lattice(grid, 0), model, {}, {} };
  const Outcome     outcome = runner.Pass(step, pass);

  const Pooling pooling = Pooling::Covering(grid.Whole(), step.factors);
  CellSurvey    whole = Blank(Grid{ pooling.Cells({}).size }, model.NumberOfStatistics(), findsRanges);
  whole.factors = step.factors;
  for (size_t tile = 0; tile < pass.lattice.NumberOfTiles(); ++tile)
  {
    const CellSurvey  part = std::move(CellSurveying::ResultsIn(outcome).tiles[tile]);
    const Coordinates first = pooling.CellOf(pass.lattice.TileBox(tile).begin);
    whole.outliers += part.outliers;
    whole.roughness.Paste(part.roughness, first);
    for (size_t index = 0; index < whole.statistics.size(); ++index)
    {
      whole.statistics[index].means.Paste(part.statistics[index].means, first);
      if (findsRanges)
      {
        whole.statistics[index].lowest.Paste(part.statistics[index].lowest, first);
        whole.statistics[index].highest.Paste(part.statistics[index].highest, first);
      }
    }
  }
  return whole;
}
} // namespace itk::icseg
