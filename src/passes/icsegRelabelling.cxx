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
#include "passes/icsegRelabelling.h"

namespace itk::icseg
{
void
Relabelling::Visit(const Turn & turn)
{
  const Order & order = turn.order;
  m_Tile.MoveTo(turn.TileBox(), turn.windows.grid, order.model, Reads().halo);
  const std::optional<PerChannel> blank = TakeIfBlank(turn);
  if (!blank)
  {
    m_Tile.Unpack(turn.windows, order.model);
    Weigh(order.model);
    Label(m_Tile, turn);
    m_Finder.Find(m_Tile, turn.windows.grid, order.model.law);
  }

  // Of two neighbours, the later one sees the final labels of both, so it records the faces between them.
  std::vector<TilePieces> & finished = turn.outcome.pieces.tiles;
  for (int side = 0; side < NumberOfSides; ++side)
  {
    if (const auto neighbour = order.lattice.EarlierNeighbour(turn.index, side))
    {
      m_Finder.Join(m_Tile, side, order.lattice.TileBox(*neighbour), finished[*neighbour].runs);
    }
  }
  finished[turn.index] = m_Finder.Result();
  Measure(m_Tile, turn, blank);
}

std::optional<PerChannel>
Relabelling::TakeIfBlank(const Turn & turn)
{
  std::optional<PerChannel> value = m_Tile.BlankValue(turn.windows, turn.order.model);
  if (!value)
  {
    return std::nullopt;
  }
  const bool                    isEmpty = std::isnan((*value)[0]);
  const std::optional<uint64_t> origin =
    isEmpty || !turn.order.previous.pieces
      ? KeyOf(SignatureOf(value->size(), [&](int channel) { return (*value)[channel]; }))
      : CurrentLabelsAt(turn).SoleRegion(m_Tile);
  if (!origin)
  {
    return std::nullopt;
  }
  m_Finder.TakeBlank(m_Tile, turn.windows.grid, turn.order.model, *value, *origin);
  return isEmpty || LeavesWhole(m_Finder.Result().graph.regions.front(), turn.order) ? value : std::nullopt;
}

void
Relabelling::Weigh(const ImageModel & model)
{
  if (model.weighsSlopes && !m_Tile.isFlat)
  {
    m_SlopeWeights.Apply(m_Tile, model);
    return;
  }
  // Unless this pass weighs other tiles, their ones are still there.
  for (std::vector<float> * weights : { &m_Tile.weights, &m_Tile.faceWeights })
  {
    weights->resize(model.weighsSlopes || Reweighs() ? 0 : weights->size());
    weights->resize(m_Tile.Size(), 1.0F);
  }
}
} // namespace itk::icseg
