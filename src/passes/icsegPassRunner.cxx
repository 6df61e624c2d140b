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
#include "passes/icsegPassRunner.h"

#include "passes/icsegGathering.h"

namespace itk::icseg
{
PassRunner::PassRunner(const Grid & grid, Backend backend, Progress & progress)
  : m_Grid(grid)
  , m_Backend(std::move(backend))
  , m_Progress(progress)
{}

PassContext
PassRunner::NextPass(const Partition * previous)
{
  PassContext pass{ Lattice(m_Grid, m_Phase++), m_Model, {}, {} };
  if (previous != nullptr)
  {
    pass.previous = *previous;
    for (const Region & region : previous->graph.regions)
    {
      pass.levels.push_back(m_Model.law.LevelAt(region.fit.level));
    }
  }
  return pass;
}

PassContext
PassRunner::PassOn(const Labelling & labels) const
{
  PassContext pass{ labels.pieces->lattice, m_Model, labels, {} };
  pass.model.weighsSlopes = false;
  return pass;
}

Outcome
PassRunner::Pass(const Step & step, const PassContext & pass)
{
  Outcome outcome = m_Backend(step, pass);
  if (step.Reads().image)
  {
    m_Progress.CountPass();
  }
  return outcome;
}

Partition
PassRunner::Assemble(Outcome & outcome, const PassContext & pass) const
{
  std::vector<TilePieces> & tiles = outcome.pieces.tiles;
  auto                      map = std::make_shared<PieceMap>(pass.lattice);
  map->remote = std::move(outcome.remote);
  size_t pieces = 0;
  size_t edges = 0;
  for (size_t tile = 0; tile < tiles.size(); ++tile)
  {
    map->firstPiece[tile] = static_cast<uint32_t>(pieces);
    map->runs[tile] = std::move(tiles[tile].runs);
    (*map->notes)[tile] = std::move(tiles[tile].note);
    pieces += tiles[tile].graph.regions.size();
    edges += tiles[tile].graph.edges.size();
  }
  if (std::max(pieces, edges) >= UINT32_MAX)
  {
    throw Error("The image falls into more regions than 32 bits can number.");
  }

  RegionGraph graph;
  std::tie(graph.regions, graph.edges) = GatherLists(
    tiles,
    [](auto & own) -> auto & { return own.graph.regions; },
    [](auto & own) -> auto & { return own.graph.edges; },
    *map,
    GetExecutor());
  return { { std::move(map), Grouping::Apart(pieces).groupOf }, std::move(graph) };
}
} // namespace itk::icseg
