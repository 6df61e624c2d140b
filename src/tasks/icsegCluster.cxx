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

#include "support/icsegArchive.h"
#include "tasks/icsegMeasuring.h"
#include "tasks/icsegRun.h"
#include "tiles/icsegPillars.h"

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

/** The table for `box`, and the pillars that hold its runs. */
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
  std::vector<size_t> pillars = Pillars(map->lattice, map->remote.numberOfWorkers).Holding(table.tiles);
  return { std::move(table), std::move(pillars) };
}

Labelling
Rebuild(RegionTable table, const std::vector<std::string_view> & pillars, bool withNotes = false)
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
  for (std::string_view pillar : pillars)
  {
    std::vector<size_t> tiles;
    std::vector<size_t> starts;
    Unpack(pillar, tiles, starts);
    const std::string_view runs = pillar.substr(pillar.size() - starts.back());
    for (size_t index = 0; index < tiles.size(); ++index)
    {
      if (const size_t tile = tiles[index]; std::binary_search(table.tiles.begin(), table.tiles.end(), tile))
      {
        const std::string_view own = runs.substr(starts.at(index));
        withNotes ? Unpack(own, map->runs[tile], (*map->notes)[tile]) : Unpack(own, map->runs[tile]);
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
Plan(const Step & step, const Order & order, const Pillars & pillars)
{
  const Grid &     grid = order.lattice.GetGrid();
  const PieceMap * earlier = order.previous.pieces.get();
  PassPlan         plan{ Pack(step.ToBytes(), order), {}, earlier != nullptr ? earlier->remote.handle : nullptr };
  for (size_t pillar = 0; pillar < pillars.size(); ++pillar)
  {
    const std::vector<size_t> own = pillars.OwnTiles(pillar);
    const std::vector<size_t> swept = step.Relabels() ? pillars.WithEarlierNeighbours(own) : own;
    const Box                 footprint =
      grid.WithMargin(BoxAround(order.lattice, swept), step.Reads().halo).Intersection(grid.Whole());
    auto [table, needed] = Extract(earlier, order.previous.regionOfPiece, footprint);
    plan.pillars.push_back({ footprint, { Pack(own, swept, table), std::move(needed) } });
  }
  return plan;
}

Outcome
Gather(const Step & step, const Order & order, const Pillars & pillars, PassResult result, unsigned int numberOfWorkers)
{
  Outcome outcome{ PerTile<TilePieces>(order), step.NewResults(order), { std::move(result.runs), numberOfWorkers } };
  for (size_t pillar = 0; pillar < pillars.size(); ++pillar)
  {
    std::string pieces;
    std::string results;
    Unpack(std::exchange(result.graphs.at(pillar), {}), pieces, results);
    outcome.pieces.Import(pieces, pillars.OwnTiles(pillar));
    outcome.results->Import(results, pillars.OwnTiles(pillar));
  }
  return outcome;
}

template <typename TWork>
auto
WithClusterSweeper(const Grid & grid, const Cluster & cluster, const Executor & executor, TWork && work)
{
  Progress   progress(executor);
  const auto advance = [&progress](double fraction) {
    progress.Advance(fraction);
    progress.Poll();
  };
  const auto workforce = [&](const Step & step, const Order & order) {
    const Pillars pillars(order.lattice, cluster.numberOfWorkers);
    return Gather(step, order, pillars, cluster.pass(Plan(step, order, pillars), advance), cluster.numberOfWorkers);
  };
  Sweeper sweeper(grid, workforce, progress);
  auto    result = work(sweeper);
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
  return WithClusterSweeper(
    grid, cluster, executor, [&](Sweeper & sweeper) { return Conduct(task, parameters, hasLabels, sweeper); });
}

std::vector<TableColumn>
MeasureOnCluster(const Segmentation & labels,
                 const Geometry &     geometry,
                 const Parameters &   parameters,
                 const Cluster &      cluster,
                 const Executor &     executor)
{
  return WithClusterSweeper(geometry.grid, cluster, executor, [&](Sweeper & sweeper) {
    return MeasureWith(sweeper, labels, geometry, parameters);
  });
}

PillarResult
WorkOnPillar(std::string_view                      order,
             std::string_view                      excerpt,
             const std::vector<std::string_view> & earlierRuns,
             const Inputs &                        inputs,
             int64_t                               slicesPerPiece,
             const Executor &                      executor)
{
  std::string         packedStep;
  Order               given;
  std::vector<size_t> own;
  std::vector<size_t> swept;
  RegionTable         table;
  Unpack(order, packedStep, given);
  Unpack(excerpt, own, swept, table);
  const std::unique_ptr<Step> step = Step::FromBytes(packedStep);
  given.previous = Rebuild(std::move(table), earlierRuns, step->ReadsNotes());

  Progress  progress(executor);
  Scheduler scheduler(inputs, slicesPerPiece, progress);
  Outcome   outcome = CarryOut(*step, given, std::move(swept), scheduler);

  // Each tile's runs are packed on their own, since a later task may need only a few.
  std::string         runs;
  std::vector<size_t> starts{ 0 };
  for (const size_t tile : own)
  {
    TilePieces & pieces = outcome.pieces.tiles[tile];
    runs += Pack(std::exchange(pieces.runs, {}), std::exchange(pieces.note, {}));
    starts.push_back(runs.size());
  }
  return { Pack(outcome.pieces.Export(own), outcome.results->Export(own)), Pack(own, starts) + std::move(runs) };
}

std::string
Describe(const Segmentation & segmentation)
{
  std::vector<PaintedRegion> regions;
  for (const RegionSummary & region : segmentation.GetSummary().regions)
  {
    regions.push_back({ region });
  }
  Findings blank;
  blank.model.channels.resize(segmentation.GetSummary().channels.size());
  const auto &     findings = SegmentationAccess::FindingsOf(segmentation);
  const Findings & sent = findings ? *findings : blank;
  return Pack(regions, sent.task, sent.model, sent.classLevels);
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
  auto [table, pillars] =
    Extract(SegmentationAccess::PiecesOf(segmentation).get(), SegmentationAccess::PlacesOf(segmentation), box);
  return { Pack(table), std::move(pillars) };
}

Segmentation
Restore(std::string_view description, std::string_view excerpt, const std::vector<std::string_view> & runs)
{
  std::vector<PaintedRegion> regions;
  auto                       findings = std::make_shared<Findings>();
  RegionTable                table;
  Unpack(description, regions, findings->task, findings->model, findings->classLevels);
  Unpack(excerpt, table);

  Summary summary;
  summary.regions.assign(regions.begin(), regions.end());
  summary.channels.resize(findings->model.channels.size());
  Labelling labelling = Rebuild(std::move(table), runs);
  return { std::move(summary), std::move(labelling.pieces), std::move(labelling.regionOfPiece), std::move(findings) };
}
} // namespace itk::icseg
