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
#include "icsegSegmentation.h"

#include "icsegParallelFor.h"
#include "method/icsegResult.h"

#include <string>

namespace itk::icseg
{
Segmentation::Segmentation(Summary                              summary,
                           std::shared_ptr<const PieceMap>      pieces,
                           std::vector<uint32_t>                labelOfPiece,
                           std::shared_ptr<const RetainedState> state)
  : m_Summary(std::move(summary))
  , m_Pieces(std::move(pieces))
  , m_PlaceOfPiece(std::move(labelOfPiece))
  , m_State(std::move(state))
{
  for (uint32_t place = 1; !m_State && place <= m_Summary.regions.size(); ++place)
  {
    m_Summary.regions[place - 1].label = place;
  }
}

Segmentation
Segmentation::WithChannels(size_t count) const
{
  Segmentation fewer = *this;
  Summary &    summary = fewer.m_Summary;
  count = std::min(std::max<size_t>(count, 1), summary.channels.size());
  summary.channels.resize(count);
  summary.independentChannels = std::min<int>(summary.independentChannels, static_cast<int>(count));
  for (auto & region : summary.regions)
  {
    region.furtherChannels.resize(count - 1);
  }
  return fewer;
}

void
Segmentation::ForEachRunByPlace(const Box & box, const RunVisitor & visit, const Executor & executor) const
{
  if (!m_Pieces)
  {
    box.ForEachRow([&](const Coordinates & start) { visit(start, box.Extent(0), 0); });
    return;
  }
  const std::vector<size_t> tiles = m_Pieces->lattice.TilesMeeting(box);
  ParallelFor(executor, tiles.size(), [&](size_t index) {
    m_Pieces->ForEachRun(tiles[index], box, [&](const Coordinates & start, int64_t length, uint32_t piece) {
      visit(start, length, piece == PieceMap::Outside ? 0 : m_PlaceOfPiece[piece]);
    });
  });
}

void
Segmentation::ForEachRun(const Box & box, const RunVisitor & visit, const Executor & executor) const
{
  const RunVisitor withSeeds = [&](const Coordinates & start, int64_t length, uint32_t place) {
    visit(start, length, place == 0 ? 0 : m_Summary.regions[place - 1].label);
  };
  ForEachRunByPlace(box, GetLargestLabel() == m_Summary.regions.size() ? visit : withSeeds, executor);
}

void
Segmentation::ForEachRowOfLabels(const Box & box, const RowVisitor & visit, const Executor & executor) const
{
  if (!m_Pieces)
  {
    const std::vector<uint32_t> zeros(std::max<int64_t>(box.Extent(0), 0));
    box.ForEachRow([&](const Coordinates & start) { visit(box.Offset(start), box.Extent(0), zeros.data()); });
    return;
  }
  const std::vector<size_t> tiles = m_Pieces->lattice.TilesMeeting(box);
  const auto                labelOf = [this](uint32_t piece) {
    const uint32_t place = m_PlaceOfPiece[piece];
    return place == 0 ? 0 : m_Summary.regions[place - 1].label;
  };
  ParallelFor(executor, tiles.size(), [&](size_t index) {
    m_Pieces->ForEachRow(tiles[index], box, uint32_t{ 0 }, labelOf, visit);
  });
}

void
Segmentation::PaintBiasField(const Box & box, float * output) const
{
  for (size_t channel = 0; channel < m_Summary.channels.size(); ++channel)
  {
    PaintBiasField(box, channel, output + channel, m_Summary.channels.size());
  }
}

void
Segmentation::PaintBiasField(const Box & box, size_t channel, float * output, size_t stride) const
{
  if (channel >= m_Summary.channels.size())
  {
    throw Error("There is no channel " + std::to_string(channel) + " to have a bias field. They are counted from 0.");
  }
  std::vector<double> gains(std::max<int64_t>(box.Extent(0), 0), 1.0);
  box.ForEachRow([&](const Coordinates & start) {
    if (m_State)
    {
      m_State->model.channels[channel].bias.Row(start, box.Extent(0), gains.data());
    }
    for (size_t x = 0; x < gains.size(); ++x)
    {
      output[(box.Offset(start) + x) * stride] = static_cast<float>(gains[x]);
    }
  });
}

void
Segmentation::VerifyLabelsFit(int bits, bool isInteger) const
{
  if (bits >= std::numeric_limits<uint32_t>::digits)
  {
    return;
  }
  const uint64_t largest = (uint64_t{ 1 } << bits) - (isInteger ? 1 : 0);
  if (GetLargestLabel() > largest)
  {
    throw Error((GetLargestLabel() == m_Summary.regions.size()
                   ? "There are " + std::to_string(GetLargestLabel()) + " labels"
                   : "A seed has the value " + std::to_string(GetLargestLabel())) +
                ", but the output pixel type holds at most " + std::to_string(largest) +
                ". Use a wider type, or ask for fewer regions.");
  }
}
} // namespace itk::icseg
