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
#include "seeds/icsegSeeding.h"

#include "icsegWholeLabel.h"
#include "passes/icsegRelabelling.h"

#include <map>

namespace itk::icseg
{
namespace
{
/** By dimension, the side of a fine cell along the finest axis, as a power of two. */
constexpr std::array<int, NumberOfAxes + 1> CellExponents{ 0, 0, 1, 2 };

template <typename T>
uint32_t
SeedOf(T pixel)
{
  return WholeLabel(pixel, "Seeds");
}

void
CutTileIntoCells(Tile & tile, const Grid & grid)
{
  // Cells are as near to cubes as the spacing allows.
  double finest = std::numeric_limits<double>::infinity();
  for (const Tile::Axis & axis : tile.axes)
  {
    finest = std::min(finest, grid.spacing[axis.index]);
  }
  // A large image has larger cells, so that their number stays near what a network can be solved for in a second.
  const auto dimension = static_cast<int>(tile.axes.size());
  const int  excess =
    std::ilogb(static_cast<double>(grid.Whole().NumberOfPixels())) - (dimension == NumberOfAxes ? 21 : 18);
  const int                     growth = std::clamp(excess / std::max(dimension, 1), 0, 2);
  std::array<int, NumberOfAxes> exponents{};
  for (const Tile::Axis & axis : tile.axes)
  {
    exponents[axis.index] =
      std::max(CellExponents[dimension] + growth - std::ilogb(std::sqrt(2.0) * grid.spacing[axis.index] / finest), 0);
  }
  const Box  local{ {}, { tile.box.Extent(0), tile.box.Extent(1), tile.box.Extent(2) } };
  const auto cellOf = [&](const Coordinates & position, int coarseness) {
    Coordinates corner{};
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      corner[axis] = (position[axis] - tile.box.begin[axis]) >> (exponents[axis] + coarseness)
                                                                  << (exponents[axis] + coarseness);
    }
    return static_cast<uint64_t>(local.Offset(corner));
  };

  std::vector<bool> meetsBoundary(local.NumberOfPixels());
  tile.box.ForEachPixel([&](const Coordinates & position) {
    const int32_t * label = &tile.labels[tile.Index(position)];
    for (const Tile::Axis & axis : tile.axes)
    {
      for (const int32_t other : { label[-axis.stride], label[axis.stride] })
      {
        if (other != *label && other != Tile::NoLabel)
        {
          meetsBoundary[cellOf(position, 1)] = true;
        }
      }
    }
  });

  // Labels keep cells apart, while origins still name the regions.
  KeyTable labelOfCell;
  tile.box.ForEachPixel([&](const Coordinates & position) {
    int32_t & label = tile.labels[tile.Index(position)];
    if (label != Tile::NoLabel)
    {
      const uint64_t cell = cellOf(position, meetsBoundary[cellOf(position, 1)] ? 0 : 1);
      const uint32_t own =
        labelOfCell.Insert(cell << 32 | static_cast<uint32_t>(label), static_cast<uint32_t>(tile.origins.size()));
      label = own == tile.origins.size() ? tile.AddLabel(tile.origins[label]) : static_cast<int32_t>(own);
    }
  });
}

std::vector<Mark>
MarksIn(const SlabWindow & seeds, const Box & box, const std::vector<PieceRun> & runs)
{
  if (std::vector<double> sole; seeds.AppendSoleValue(box, sole) && sole.front() == 0)
  {
    return {};
  }
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> counts;
  auto                                              run = runs.begin();
  seeds.ForEachRow(box, [&](const Coordinates & start, const auto * row) {
    for (int64_t x = 0; x < box.Extent(0); ++x)
    {
      if (const uint32_t seed = row[x] == 0 ? 0 : SeedOf(row[x]); seed != 0)
      {
        run = std::find_if(
          run, runs.end(), [offset = box.Offset(start) + x](const PieceRun & later) { return later.end > offset; });
        if (run->piece != PieceRun::Outside)
        {
          ++counts[{ run->piece, seed }];
        }
      }
    }
  });
  std::vector<Mark> marks;
  marks.reserve(counts.size());
  for (const auto & [key, pixels] : counts)
  {
    marks.push_back({ key.first, key.second, pixels });
  }
  return marks;
}

void
SpreadSeedsIn(Tile & tile, const SlabWindow & seeds, const Labelling & cells)
{
  std::vector<bool> isContested;
  int32_t           label = Tile::NoLabel;
  cells.ForEachRun(tile.box, [&](const Coordinates & start, int64_t length, uint32_t seed) {
    if (seed == Mark::Contested)
    {
      isContested.resize(tile.Size());
      std::fill_n(isContested.begin() + tile.Index(start), length, true);
    }
    else if (seed != 0)
    {
      label = label != Tile::NoLabel && tile.origins[label] == seed ? label : tile.LabelFor(seed);
      std::fill_n(&tile.labels[tile.Index(start)], length, label);
    }
  });
  if (isContested.empty())
  {
    return;
  }

  std::vector<int> front;
  seeds.ForEachRow(tile.box, [&](const Coordinates & start, const auto * row) {
    for (int x = 0, pixel = tile.Index(start); x < tile.box.Extent(0); ++x, ++pixel)
    {
      if (isContested[pixel] && SeedOf(row[x]) != 0)
      {
        tile.labels[pixel] = tile.LabelFor(SeedOf(row[x]));
        front.push_back(pixel);
      }
    }
  });
  for (size_t next = 0; next < front.size(); ++next)
  {
    for (const Tile::Axis & axis : tile.axes)
    {
      for (const int neighbour : { front[next] - axis.stride, front[next] + axis.stride })
      {
        if (isContested[neighbour] && tile.labels[neighbour] == Tile::NoLabel)
        {
          tile.labels[neighbour] = tile.labels[front[next]];
          front.push_back(neighbour);
        }
      }
    }
  }
}

struct CellCutting : StepOf<CellCutting, Cutting>
{
  static constexpr std::string_view Name = "cut into cells";

  void
  Label(Tile & tile, const TileContext & context) override
  {
    CurrentLabelsAt(context).Paint(tile);
    CutTileIntoCells(tile, context.windows.grid);
  }
};

struct MarkFinding : StepOf<MarkFinding, Step, PerTile<std::vector<Mark>>>
{
  static constexpr std::string_view Name = "find marks";

  Scheduler::Reading
  Reads() const override
  {
    return { false, true, 1 };
  }

  void
  Visit(const TileContext & context) override
  {
    ResultsIn(context.outcome).tiles[context.index] =
      MarksIn(context.windows.labels, context.TileBox(), context.pass.previous.pieces->runs[context.index]);
  }
};

struct SeedSpreading : StepOf<SeedSpreading, Cutting>
{
  static constexpr std::string_view Name = "spread seeds";

  Scheduler::Reading
  Reads() const override
  {
    return { true, true, 1 };
  }

  void
  Label(Tile & tile, const TileContext & context) override
  {
    SpreadSeedsIn(tile, context.windows.labels, context.pass.previous);
  }
};
} // namespace

Partition
CutIntoCells(PassRunner & runner, const Partition & regions)
{
  return runner.Sweep(CellCutting(), &regions);
}

std::vector<Mark>
FindMarks(PassRunner & runner, const Labelling & cells)
{
  const Outcome     outcome = runner.Pass(MarkFinding(), runner.PassOn(cells));
  const auto &      tiles = MarkFinding::ResultsIn(outcome).tiles;
  std::vector<Mark> marks;
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    for (const Mark & mark : tiles[tile])
    {
      marks.push_back({ cells.pieces->firstPiece[tile] + mark.node, mark.seed, mark.pixels });
    }
  }
  return marks;
}

Partition
SpreadSeeds(PassRunner & runner, const Labelling & cells)
{
  return runner.Sweep(SeedSpreading(), runner.PassOn(cells));
}
} // namespace itk::icseg
