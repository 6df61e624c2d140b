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
#include "icsegCluster.h"

#include "measures/icsegMeasuring.h"
#include "method/icsegResult.h"
#include "run/icsegRun.h"
#include "support/icsegArchive.h"
#include "tiles/icsegColumns.h"

#include <utility>

namespace itk::icseg
{
namespace
{
/** The regions of the pieces of some tiles. */
struct RegionTable
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(lattice, tiles, firstPiece, regionOfPiece, runs);
  }

  Lattice                            lattice;
  std::vector<size_t>                tiles;
  std::vector<uint32_t>              firstPiece;
  std::vector<uint32_t>              regionOfPiece;
  std::vector<std::vector<PieceRun>> runs; ///< Of those tiles, unless the workers hold them.
};

/** The table for `box`, and the columns that hold its runs. */
std::pair<RegionTable, std::vector<size_t>>
Extract(const PieceMap * map, const std::vector<uint32_t> & regionOfPiece, const Box & box)
{
  if (map == nullptr)
  {
    return {};
  }
  RegionTable table{ map->lattice, map->lattice.TilesMeeting(box), {}, {}, {} };
  for (const size_t tile : table.tiles)
  {
    const auto end =
      tile + 1 < map->firstPiece.size() ? regionOfPiece.begin() + map->firstPiece[tile + 1] : regionOfPiece.end();
    table.firstPiece.push_back(static_cast<uint32_t>(table.regionOfPiece.size()));
    table.regionOfPiece.insert(table.regionOfPiece.end(), regionOfPiece.begin() + map->firstPiece[tile], end);
  }
  if (map->remote.numberOfWorkers == 0)
  {
    std::transform(table.tiles.begin(), table.tiles.end(), std::back_inserter(table.runs), [map](size_t tile) {
      return map->runs[tile];
    });
    return { std::move(table), std::vector<size_t>() };
  }
  std::vector<size_t> columns = Columns(map->lattice, map->remote.numberOfWorkers).Holding(table.tiles);
  return { std::move(table), std::move(columns) };
}

Labelling
Rebuild(RegionTable table, const std::vector<std::string_view> & columns, bool areNotes = false)
{
  if (table.tiles.empty())
  {
    return {};
  }
  auto map = std::make_shared<PieceMap>(table.lattice);
  for (size_t index = 0; index < table.tiles.size(); ++index)
  {
    map->firstPiece[table.tiles[index]] = table.firstPiece[index];
    if (!table.runs.empty())
    {
      map->runs[table.tiles[index]] = std::move(table.runs[index]);
    }
  }
  for (std::string_view column : columns)
  {
    std::vector<size_t> tiles;
    std::vector<size_t> starts;
    Unpack(column, tiles, starts);
    const std::string_view runs = column.substr(column.size() - starts.back());
    for (size_t index = 0; index < tiles.size(); ++index)
    {
      if (const size_t tile = tiles[index]; std::binary_search(table.tiles.begin(), table.tiles.end(), tile))
      {
        const std::string_view own = runs.substr(starts.at(index));
        areNotes ? Unpack(own, (*map->notes)[tile]) : Unpack(own, map->runs[tile]);
      }
    }
  }
  return { std::move(map), std::move(table.regionOfPiece) };
}

Box
BoxAround(const Lattice & lattice, const std::vector<size_t> & tiles)
{
  Box around = lattice.TileBox(tiles.front());
  for (const size_t tile : tiles)
  {
    around = around.Hull(lattice.TileBox(tile));
  }
  return around;
}

PassPlan
Plan(const Step & step, const PassContext & pass, const Columns & columns)
{
  const Grid &     grid = pass.lattice.GetGrid();
  const PieceMap * earlier = pass.previous.pieces.get();
  PassPlan         plan{ Pack(step.ToBytes(), pass), {}, {} };
  if (earlier != nullptr)
  {
    plan.earlierRuns = step.ReadsNotes() ? std::exchange(earlier->remote.notes, nullptr) : earlier->remote.handle;
  }
  for (size_t column = 0; column < columns.size(); ++column)
  {
    const std::vector<size_t> own = columns.OwnTiles(column);
    const std::vector<size_t> swept = step.Relabels() ? columns.WithEarlierNeighbours(own) : own;
    const Box footprint = grid.WithMargin(BoxAround(pass.lattice, swept), step.Reads().halo).Intersection(grid.Whole());
    auto [table, needed] = Extract(earlier, pass.previous.regionOfPiece, footprint);
    plan.columns.push_back({ footprint, { Pack(own, swept, table), std::move(needed) } });
  }
  return plan;
}

Outcome
Gather(const Step &        step,
       const PassContext & pass,
       const Columns &     columns,
       PassResult          result,
       unsigned int        numberOfWorkers)
{
  Outcome outcome{ PerTile<TilePieces>(pass),
                   step.NewResults(pass),
                   { std::move(result.runs), std::move(result.notes), numberOfWorkers } };
  for (size_t column = 0; column < columns.size(); ++column)
  {
    std::string pieces;
    std::string results;
    Unpack(std::exchange(result.graphs.at(column), {}), pieces, results);
    outcome.pieces.Import(pieces, columns.OwnTiles(column));
    outcome.results->Import(results, columns.OwnTiles(column));
  }
  return outcome;
}

template <typename TWork>
auto
WithClusterRunner(const Grid & grid, const Cluster & cluster, const Executor & executor, TWork && work)
{
  Progress   progress(executor);
  const auto advance = [&progress](double fraction) {
    progress.Advance(fraction);
    progress.Poll();
  };
  const auto backend = [&](const Step & step, const PassContext & pass) {
    const Columns columns(pass.lattice, cluster.numberOfWorkers);
    return Gather(step, pass, columns, cluster.pass(Plan(step, pass, columns), advance), cluster.numberOfWorkers);
  };
  PassRunner runner(grid, backend, progress);
  auto       result = work(runner);
  progress.Finish();
  return result;
}

/** What painting needs of a region. */
struct PaintedRegion : RegionSummary
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(label, mean, furtherChannels);
  }
};
} // namespace

Segmentation
RunOnCluster(Task               task,
             const Grid &       grid,
             bool               hasLabels,
             const Parameters & parameters,
             const Cluster &    cluster,
             const Executor &   executor)
{
  VerifyRun(task, grid, hasLabels, parameters);
  return WithClusterRunner(
    grid, cluster, executor, [&](PassRunner & runner) { return Dispatch(task, parameters, hasLabels, runner); });
}

std::vector<TableColumn>
MeasureOnCluster(const Segmentation & labels,
                 const Geometry &     geometry,
                 const Parameters &   parameters,
                 const Cluster &      cluster,
                 const Executor &     executor,
                 MeasureSet           columns)
{
  return WithClusterRunner(geometry.grid, cluster, executor, [&](PassRunner & runner) {
    return MeasureWith(runner, labels, geometry, parameters, columns);
  });
}

ColumnResult
WorkOnColumn(std::string_view                      pass,
             std::string_view                      excerpt,
             const std::vector<std::string_view> & earlierRuns,
             const Inputs &                        inputs,
             int64_t                               slicesPerPiece,
             const Executor &                      executor)
{
  std::string         packedStep;
  PassContext         given;
  std::vector<size_t> own;
  std::vector<size_t> swept;
  RegionTable         table;
  Unpack(pass, packedStep, given);
  Unpack(excerpt, own, swept, table);
  const std::unique_ptr<Step> step = Step::FromBytes(packedStep);
  given.previous = Rebuild(std::move(table), earlierRuns, step->ReadsNotes());

  Progress  progress(executor);
  Scheduler scheduler(inputs, slicesPerPiece, progress);
  Outcome   outcome = RunStep(*step, given, std::move(swept), scheduler);

  // Each tile's part is packed on its own, since a later task may need only a few.
  const auto packed = [&](auto member) {
    std::string         parts;
    std::vector<size_t> starts{ 0 };
    for (const size_t tile : own)
    {
      parts += Pack(std::exchange(outcome.pieces.tiles[tile].*member, {}));
      starts.push_back(parts.size());
    }
    return Pack(own, starts) + std::move(parts);
  };
  ColumnResult result{ {}, packed(&TilePieces::runs), packed(&TilePieces::note) };
  result.graph = Pack(outcome.pieces.Export(own), outcome.results->Export(own));
  return result;
}

std::string
Describe(const Segmentation & segmentation)
{
  std::vector<PaintedRegion> regions;
  for (const RegionSummary & region : segmentation.GetSummary().regions)
  {
    regions.push_back({ region });
  }
  RetainedState blank;
  blank.model.channels.resize(segmentation.GetSummary().channels.size());
  const auto &          state = SegmentationAccess::StateOf(segmentation);
  const RetainedState & sent = state ? *state : blank;
  return Pack(regions, sent.model, sent.pureLevels);
}

std::shared_ptr<void>
RunsOf(const Segmentation & segmentation)
{
  const auto & pieces = SegmentationAccess::PiecesOf(segmentation);
  return pieces ? pieces->remote.handle : nullptr;
}

Excerpt
ExcerptOf(const Segmentation & segmentation, const Box & box)
{
  auto [table, columns] =
    Extract(SegmentationAccess::PiecesOf(segmentation).get(), SegmentationAccess::PlacesOf(segmentation), box);
  return { Pack(table), std::move(columns) };
}

Segmentation
Restore(std::string_view description, std::string_view excerpt, const std::vector<std::string_view> & runs)
{
  std::vector<PaintedRegion> regions;
  auto                       state = std::make_shared<RetainedState>();
  RegionTable                table;
  Unpack(description, regions, state->model, state->pureLevels);
  Unpack(excerpt, table);

  Summary summary;
  summary.regions.assign(regions.begin(), regions.end());
  summary.channels.resize(state->model.channels.size());
  Labelling labelling = Rebuild(std::move(table), runs);
  return { std::move(summary), std::move(labelling.pieces), std::move(labelling.regionOfPiece), std::move(state) };
}
} // namespace itk::icseg
