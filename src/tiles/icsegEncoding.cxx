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
#include "tiles/icsegEncoding.h"

#include "support/icsegKeyTable.h"

namespace itk::icseg
{

EncodedTile
EncodedTile::Of(const std::vector<uint32_t> & labels)
{
  EncodedTile tile;
  KeyTable    pieceOfLabel;
  for (auto begin = labels.begin(); begin != labels.end();)
  {
    const uint32_t label = *begin;
    begin = std::find_if(begin, labels.end(), [label](uint32_t other) { return other != label; });
    const uint32_t piece = pieceOfLabel.InsertLazily(label, [&] {
      tile.labelOfPiece.push_back(label);
      return static_cast<uint32_t>(tile.labelOfPiece.size() - 1);
    });
    tile.runs.push_back({ static_cast<uint16_t>(begin - labels.begin()), static_cast<uint16_t>(piece) });
  }
  return tile;
}

Labelling
Assembled(const Lattice & lattice, std::vector<EncodedTile> tiles)
{
  auto                  map = std::make_shared<PieceMap>(lattice);
  std::vector<uint32_t> labels;
  for (size_t index = 0; index < tiles.size(); ++index)
  {
    EncodedTile & tile = tiles[index];
    if (tile.runs.empty())
    {
      tile = { { { static_cast<uint16_t>(lattice.TileBox(index).NumberOfPixels()), 0 } }, { 0 } };
    }
    map->firstPiece[index] = static_cast<uint32_t>(labels.size());
    map->runs[index] = std::move(tile.runs);
    labels.insert(labels.end(), tile.labelOfPiece.begin(), tile.labelOfPiece.end());
  }
  return { std::move(map), std::move(labels) };
}

} // namespace itk::icseg
