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
Relabelling::Visit(const TileContext & context)
{
  const PassContext & pass = context.pass;
  m_Tile.MoveTo(context.TileBox(), context.windows.grid, pass.model, Reads().halo);
  const std::optional<PerChannel> blank = TakeIfBlank(context);
  if (!blank)
  {
    m_Tile.Unpack(context.windows, pass.model);
    Weigh(pass.model);
    Label(m_Tile, context);
    m_Finder.Find(m_Tile, context.windows.grid, pass.model.law);
  }

  // Of two neighbours, the later one sees the final labels of both, so it records the faces between them.
  std::vector<TilePieces> & finished = context.outcome.pieces.tiles;
  for (int side = 0; side < NumberOfSides; ++side)
  {
    if (const auto neighbour = pass.lattice.EarlierNeighbour(context.index, side))
    {
      m_Finder.MergeStep(m_Tile, side, pass.lattice.TileBox(*neighbour), finished[*neighbour].runs);
    }
  }
  finished[context.index] = m_Finder.Result();
  Measure(m_Tile, context, blank);
}

std::optional<PerChannel>
Relabelling::TakeIfBlank(const TileContext & context)
{
  std::optional<PerChannel> value = m_Tile.BlankValue(context.windows, context.pass.model);
  if (!value)
  {
    return std::nullopt;
  }
  const bool                    isEmpty = std::isnan((*value)[0]);
  const std::optional<uint64_t> origin =
    isEmpty || !context.pass.previous.pieces
      ? KeyOf(SignatureOf(value->size(), [&](int channel) { return (*value)[channel]; }))
      : CurrentLabelsAt(context).SoleRegion(m_Tile);
  if (!origin)
  {
    return std::nullopt;
  }
  m_Finder.TakeBlank(m_Tile, context.windows.grid, context.pass.model, *value, *origin);
  return isEmpty || LeavesWhole(m_Finder.Result().graph.regions.front(), context.pass) ? value : std::nullopt;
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
