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
#include "objects/icsegObjectRule.h"

namespace itk::icseg
{

ObjectRule::ObjectRule(std::vector<NodeSums>         nodes,
                       const std::vector<EdgeSums> & edges,
                       const Grid &                  grid,
                       const MergeNetwork &          network)
  : m_Setting(grid)
  , m_Network(network)
  , m_Nodes(std::make_move_iterator(nodes.begin()), std::make_move_iterator(nodes.end()))
{
  for (const EdgeSums & edge : edges)
  {
    m_Nodes[edge.a].AddToOutline(edge, 1.0);
    m_Nodes[edge.b].AddToOutline(edge, -1.0);
  }
  double pixels = 0.0;
  for (NodeFeatures & body : m_Nodes)
  {
    body.Refresh(m_Setting);
    pixels += body.Size();
  }
  constexpr double NatsPerBit = 0.693;
  const double     logPixels = Log2(static_cast<float>(pixels));
  m_PriceOfSpeck = NatsPerBit * logPixels;

  // A thousandth of the image, but from 11 to 21 pixels wide.
  m_LogOfAmpleSize = std::clamp(logPixels - 10, 3.5 * m_Setting.dimension, 4.4 * m_Setting.dimension);
}

double
ObjectRule::StrengthAt(double weight)
{
  // Doubling the weight asks for odds that are about four times as high.
  constexpr double NatsPerDoubling = 1.4;
  return -1.3 + NatsPerDoubling * Log2(static_cast<float>(std::clamp(weight, 1e-30, 1e30)));
}

double
ObjectRule::Smallness(const EdgeSums & edge) const
{
  constexpr double NatsPerHalving = 0.5;
  return NatsPerHalving * std::max(m_LogOfAmpleSize - Log2(static_cast<float>(SmallerSize(edge))), 0.0);
}

double
ObjectRule::Price(const EdgeSums & edge) const
{
  // A speck pays in full for saying where it is. That is lost in the outline of anything larger.
  const double size = SmallerSize(edge);
  return m_PriceOfSpeck / (1 + size * size / 25) + Smallness(edge);
}

double
ObjectRule::Strength(const EdgeSums & edge) const
{
  return LogOdds(m_Network, FeaturesOf(edge)) - Price(edge);
}

double
ObjectRule::Narrowness(const EdgeSums & edge) const
{
  return Log2(static_cast<float>(SmallerSize(edge))) * (1 - 1.0 / m_Setting.dimension) -
         Log2(static_cast<float>(edge.area));
}

double
ObjectRule::Delay(const EdgeSums & edge, double strength) const
{
  // A small part may yet grow into a thing, so its merge must be more certain than others.
  // Nor may a speck cross a plain edge, only because its own side has grown too large for this round.
  constexpr double LogOddsOfPlainEdge = 0.75;
  if (strength > std::max(CertainStrength - Smallness(edge), 2 * CertainStrength) ||
      strength + Price(edge) > LogOddsOfPlainEdge)
  {
    return INFINITY;
  }
  return Log2(static_cast<float>(Size(edge.a) + Size(edge.b))) + 2 * Narrowness(edge);
}

std::vector<NodeSums>
ObjectRule::Nodes() const
{
  std::vector<NodeSums> nodes(m_Nodes.size());
  std::transform(m_Nodes.begin(), m_Nodes.end(), nodes.begin(), std::mem_fn(&NodeFeatures::GetSums));
  return nodes;
}

void
ObjectRule::Keep(const std::vector<uint32_t> & parts)
{
  std::vector<NodeFeatures> kept;
  kept.reserve(parts.size());
  for (const uint32_t part : parts)
  {
    kept.push_back(std::move(m_Nodes[part]));
  }
  m_Nodes = std::move(kept);
}

} // namespace itk::icseg
