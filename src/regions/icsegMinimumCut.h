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
#ifndef icsegMinimumCut_h
#define icsegMinimumCut_h

#include "support/icsegIndexList.h"
#include "support/icsegTileShape.h"

namespace itk::icseg
{
/** Chooses the set of pixels whose gains most exceed the capacities of the faces around it.
 *
 * This is the push-relabel method of Goldberg and Tarjan (1988), on a grid that is built only where flow goes. Gain is
 * excess, which tries to drain into pixels that lose. Whatever cannot drain marks the set. The work thus follows the
 * boundary that moves, and the band around it is as wide as the data ask for.
 *
 * With every gaining pixel among the seeds, the result is the smallest optimal set. With fewer, it still never loses.
 */
class MinimumCut
{
public:
  /** Capacities are symmetric, and 0 towards pixels that cannot be chosen. */
  struct Terms
  {
    int32_t                            gain{};
    std::array<int16_t, NumberOfSides> capacity{};
  };

  /** What leads to each neighbour, with opposite directions in adjacent entries. An unused side has step 0. */
  using Steps = std::array<int, NumberOfSides>;

  /** At most a tile's pixels may have capacities, so that nodes and heights fit 16 bits. */
  void
  SetGrid(int numberOfPixels, const Steps & steps)
  {
    m_Cells.resize(numberOfPixels);
    m_Nodes.resize(numberOfPixels + 1);
    m_Built.Reset(numberOfPixels);
    m_Active.Reset(numberOfPixels);
    m_Current.Reset(numberOfPixels);
    m_Reachable.Reset(numberOfPixels);
    m_Steps = steps;
  }

  /** The seeds must be distinct. `termsOf(pixel)` is called once for each pixel that the flow reaches. After `budget`
   * pixels besides the seeds, further ones are held fixed. */
  template <typename TTermsOf>
  const std::vector<int> &
  Solve(const std::vector<int> & seeds, size_t budget, TTermsOf && termsOf)
  {
    m_Budget = seeds.size() + budget;
    m_Built.clear();
    m_Nodes[Unbuilt] = { INT32_MIN, {} };
    for (const int pixel : seeds)
    {
      Build(pixel, termsOf);
    }
    ListExcess(m_Active);

    // Renewing the heights costs about one discharge for each node reached, so it waits for a few times that many.
    constexpr size_t DischargesPerRenewal = 3;
    size_t           rule = DischargesPerRenewal * m_Active.size();
    while (!m_Active.empty())
    {
      std::swap(m_Current, m_Active);
      m_Active.clear();
      for (const int pixel : m_Current)
      {
        Discharge(pixel, termsOf);
      }
      rule = rule > m_Current.size() ? rule - m_Current.size() : DischargesPerRenewal * RenewHeights();
    }
    CollectChosen();
    return m_Chosen;
  }

private:
  /** All unbuilt pixels share this node, which merges any flow. */
  static constexpr uint16_t Unbuilt = 0;
  static constexpr uint16_t Trapped = UINT16_MAX;
  static_assert(MostPixelsPerTile < Trapped, "Nodes and heights have 16 bits.");

  struct Cell
  {
    uint16_t node{ Unbuilt };
    uint16_t height{}; ///< 0 while the pixel can absorb flow, else a lower bound on the distance to such a pixel.
  };

  /** What the flow so far has left of a pixel's terms. Its gain is negative while it can absorb more. */
  using Node = Terms;

  template <typename TTermsOf>
  void
  Build(int pixel, TTermsOf & termsOf)
  {
    m_Built.AddIf(true, pixel);
    Node & node = m_Nodes[m_Built.size()];
    node = termsOf(pixel);
    m_Cells[pixel] = { static_cast<uint16_t>(m_Built.size()), node.gain >= 0 };
  }

  /** Pushes all the pixel's excess to its lowest neighbours, and raises it above them. */
  template <typename TTermsOf>
  void
  Discharge(int pixel, TTermsOf & termsOf)
  {
    // One minimum of these keys finds both the height and its side, with no branch to mispredict.
    constexpr uint32_t                  SideRange = 8;
    std::array<uint32_t, NumberOfSides> keys;
    Cell * const                        cell = &m_Cells[pixel];
    Node &                              node = m_Nodes[cell->node];
    for (uint32_t side = 0; side < NumberOfSides; ++side)
    {
      const uint32_t blocked = -static_cast<uint32_t>(node.capacity[side] == 0);
      keys[side] = (cell[m_Steps[side]].height * SideRange + side) | blocked;
    }
    int32_t  excess = node.gain;
    uint32_t lowest = 0;
    uint32_t floor = 0;
    do
    {
      // A push that leaves excess fills its side. Keys below the floor wrap around, which rules those sides out.
      const auto above = [&](int side) { return keys[side] - floor; };
      lowest =
        floor + std::min({ std::min(above(0), above(1)), std::min(above(2), above(3)), std::min(above(4), above(5)) });
      if (lowest < floor || lowest / SideRange + 1 >= Trapped)
      {
        lowest = (Trapped - 1) * SideRange;
        break;
      }
      floor = lowest + 1;
      const uint32_t side = lowest % SideRange;
      const int      target = pixel + m_Steps[side];
      const int32_t  flow = std::min<int32_t>(excess, node.capacity[side]);
      Cell &         targetCell = m_Cells[target];
      if (m_Built.size() < m_Budget && targetCell.node == Unbuilt)
      {
        Build(target, termsOf);
        m_Active.AddIf(m_Nodes[targetCell.node].gain > 0, target);
      }
      Node &        neighbour = m_Nodes[targetCell.node];
      const int32_t before = neighbour.gain;
      excess -= flow;
      node.capacity[side] = static_cast<int16_t>(node.capacity[side] - flow);
      neighbour.capacity[side ^ 1] = static_cast<int16_t>(neighbour.capacity[side ^ 1] + flow);
      neighbour.gain = before + flow;
      m_Active.AddIf((before <= 0) & (before + flow > 0), target);
      targetCell.height = std::max<uint16_t>(targetCell.height, before + flow >= 0);
    } while (excess > 0);
    node.gain = excess;
    cell->height = static_cast<uint16_t>(lowest / SideRange + 1);
  }

  /** Lists the built pixels that hold excess. */
  void
  ListExcess(IndexList & pixels) const;

  /** Gives the pixels that excess can reach their true heights, which is also how trapped excess is found out.
   * Returns their number. */
  size_t
  RenewHeights();

  void
  CollectChosen();

  size_t            m_Budget{};
  Steps             m_Steps{};
  std::vector<Cell> m_Cells; ///< One for each pixel, and all unbuilt between calls.
  std::vector<Node> m_Nodes;
  IndexList         m_Built;
  IndexList         m_Active;
  IndexList         m_Current;
  IndexList         m_Reachable;
  std::vector<int>  m_Chosen;
};
} // namespace itk::icseg

#endif
