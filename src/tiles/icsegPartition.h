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
#ifndef icsegPartition_h
#define icsegPartition_h

#include "graph/icsegRegionGraph.h"
#include "support/icsegBits.h"
#include "support/icsegFill.h"
#include "tiles/icsegLattice.h"

#include <utility>

namespace itk::icseg
{
/** A tile's pixels belong to piece `piece` up to offset `end` in its raster order. Runs carry on across rows. */
struct PieceRun
{
  static constexpr uint16_t Outside = UINT16_MAX;
  static_assert(MostPixelsPerTile < Outside, "Offsets and pieces have 16 bits.");

  uint16_t end{};
  uint16_t piece{};
};

/** The run that holds an offset. */
inline const PieceRun *
RunAt(const std::vector<PieceRun> & runs, int64_t offset)
{
  return &*std::partition_point(runs.begin(), runs.end(), [offset](const PieceRun & run) { return run.end <= offset; });
}

/** Calls `visit(start, length, piece)` for the parts of rows in `box`, which must lie within the tile. */
template <typename TVisitor>
void
DecodeRuns(const std::vector<PieceRun> & runs, const Box & tile, const Box & box, TVisitor && visit)
{
  const PieceRun * run = runs.data();
  box.ForEachRow([&](Coordinates start) {
    for (int64_t offset = tile.Offset(start); start[0] < box.end[0];)
    {
      while (run->end <= offset)
      {
        ++run;
      }
      const int64_t length = std::min(run->end - offset, box.end[0] - start[0]);
      visit(start, length, run->piece);
      start[0] += length;
      offset += length;
    }
  });
}

/** Calls `visit(values, place)` with each row of `box`, which must lie within the tile: `valueOf(piece)` for each
 * pixel, and the first one's offset in `layout`. It fills whole slices, since most runs are short. */
template <typename TValueOf, typename TVisitor>
void
DecodeRows(const std::vector<PieceRun> & runs,
           const Box &                   tile,
           const Box &                   box,
           const Box &                   layout,
           TValueOf                      valueOf,
           TVisitor                      visit)
{
  std::array<decltype(valueOf(uint16_t{})), MostPixelsPerTile + FillBatch> values;
  const int64_t                                                            width = tile.Extent(0);
  const int64_t count = (box.Extent(1) - 1) * width + box.Extent(0);
  for (Coordinates start = box.begin; start[2] < box.end[2] && !box.Empty(); ++start[2])
  {
    const int64_t    first = tile.Offset(start);
    const PieceRun * run = RunAt(runs, first);
    for (int64_t offset = 0; offset < count; ++run)
    {
      const int64_t end = run->end - first;
      FillInBatches(&values[offset], &values[std::min(end, count)], valueOf(run->piece));
      offset = end;
    }
    for (int64_t offset = 0, place = layout.Offset(start); offset < count; offset += width, place += layout.Extent(0))
    {
      visit(&values[offset], place);
    }
  }
}

/** The same with the pieces themselves. */
template <typename TVisitor>
void
DecodeRows(const std::vector<PieceRun> & runs, const Box & tile, const Box & box, const Box & layout, TVisitor visit)
{
  DecodeRows(
    runs, tile, box, layout, [](uint16_t piece) { return piece; }, visit);
}

/** On a cluster the runs stay with the workers, for as long as the handle lives. */
struct RemoteRuns
{
  std::shared_ptr<void>         handle;
  mutable std::shared_ptr<void> notes;             ///< The one pass that reads them takes this.
  unsigned int                  numberOfWorkers{}; ///< That the columns were cut for.
};

/** Which piece each pixel belongs to. A piece is a connected part of a region within one tile. */
class PieceMap
{
public:
  static constexpr uint32_t Outside = UINT32_MAX;

  PieceMap() = default;

  explicit PieceMap(const Lattice & tiles)
    : lattice(tiles)
    , runs(tiles.NumberOfTiles())
    , firstPiece(tiles.NumberOfTiles())
    , notes(std::make_shared<std::vector<std::string>>(tiles.NumberOfTiles()))
  {}

  const std::vector<PieceRun> &
  RunsOf(size_t tile) const
  {
    if (runs[tile].empty())
    {
      throw Error("The labels of this part of the image are held by a cluster's workers.");
    }
    return runs[tile];
  }

  /** Calls `visit(start, length, piece)` for the part of `box` in one tile, with pieces numbered across the image. */
  template <typename TVisitor>
  void
  ForEachRun(size_t tile, const Box & box, TVisitor && visit) const
  {
    const Box tileBox = lattice.TileBox(tile);
    DecodeRuns(
      RunsOf(tile), tileBox, tileBox.Intersection(box), [&](const Coordinates & start, int64_t length, uint16_t piece) {
        visit(start, length, piece == PieceRun::Outside ? Outside : firstPiece[tile] + piece);
      });
  }

  /** The same for all of `box` that lies in the image. */
  template <typename TVisitor>
  void
  ForEachRun(const Box & box, TVisitor && visit) const
  {
    for (const size_t tile : lattice.TilesMeeting(box))
    {
      ForEachRun(tile, box, visit);
    }
  }

  /** Calls `visit(offset, length, values)` for the rows of `box` in one tile, with their offsets in `box`. A pixel's
   * value is `valueOf(piece)`, with pieces numbered across the image, or else `none`. */
  template <typename TValue, typename TValueOf, typename TVisitor>
  void
  ForEachRow(size_t tile, const Box & box, TValue none, TValueOf valueOf, TVisitor && visit) const
  {
    const Box  tileBox = lattice.TileBox(tile);
    const Box  part = tileBox.Intersection(box);
    const auto valueInTile = [=, first = firstPiece[tile]](uint16_t piece) {
      return piece == PieceRun::Outside ? none : static_cast<TValue>(valueOf(first + piece));
    };
    DecodeRows(
      RunsOf(tile),
      tileBox,
      part,
      box,
      valueInTile,
      [&visit, length = part.Extent(0)](const TValue * values, int64_t offset) { visit(offset, length, values); });
  }

  Lattice                            lattice;
  std::vector<std::vector<PieceRun>> runs;
  std::vector<uint32_t>              firstPiece;
  RemoteRuns                         remote;

  /** What the sweep left in each tile for the next pass, which may use it up. They stay where the runs are. */
  std::shared_ptr<std::vector<std::string>> notes;
};

/** Which region each pixel belongs to. */
struct Labelling
{
  /** Calls `visit(start, length, region)` for the pixels of `box` that have one. */
  template <typename TVisitor>
  void
  ForEachRun(const Box & box, TVisitor && visit) const
  {
    pieces->ForEachRun(box, [&](const Coordinates & start, int64_t length, uint32_t piece) {
      if (piece != PieceMap::Outside)
      {
        visit(start, length, regionOfPiece[piece]);
      }
    });
  }

  /** Writes the region of each pixel of `box` that lies in the image, or `none`. `output` holds all of `box`. */
  template <typename TRegion>
  void
  Paint(const Box & box, TRegion none, TRegion * output) const
  {
    const auto regionOf = [regions = regionOfPiece.data()](uint32_t piece) { return regions[piece]; };
    for (const size_t tile : pieces->lattice.TilesMeeting(box))
    {
      pieces->ForEachRow(tile, box, none, regionOf, [output](int64_t offset, int64_t length, const TRegion * row) {
        std::copy_n(row, length, output + offset);
      });
    }
  }

  std::shared_ptr<const PieceMap> pieces;
  std::vector<uint32_t>           regionOfPiece;
};

/** With each group made one region. */
inline Labelling
Relabelled(Labelling labelling, const Grouping & groups)
{
  for (uint32_t & region : labelling.regionOfPiece)
  {
    region = groups.groupOf[region];
  }
  return labelling;
}

/** A labelling of the image with its region graph. Merging regions leaves the pixels alone. */
struct Partition : Labelling
{
  RegionGraph graph;

  size_t
  NumberOfRegions() const
  {
    return graph.regions.size();
  }

  double
  Deviance() const
  {
    return graph.Sum().deviance;
  }

  Terms
  Evaluate(const Criterion & criterion) const
  {
    return criterion.Evaluate(graph.Sum());
  }

  Partition
  Grouped(const Grouping & groups, const NoiseLaw & law, const Executor & executor = {}) const &
  {
    return { Relabelled(*this, groups), graph.Merged(groups, law, executor) };
  }

  Partition
  Grouped(const Grouping & groups, const NoiseLaw & law, const Executor & executor = {}) &&
  {
    return { Relabelled({ std::move(pieces), std::move(regionOfPiece) }, groups),
             std::move(graph).Merged(groups, law, executor) };
  }

  /** With the regions merged that touch and have the same origin. */
  Partition
  Connected(const NoiseLaw & law, const Executor & executor = {}) &&
  {
    const Grouping connected = graph.ConnectedOrigins();
    return std::move(*this).Grouped(connected, law, executor);
  }
};
} // namespace itk::icseg

#endif
