#ifndef icsegMinimumCut_h
#define icsegMinimumCut_h

#include "icsegLattice.h"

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

  void
  SetGrid(int numberOfPixels, const Steps & steps)
  {
    m_NodeOfPixel.resize(numberOfPixels, Unbuilt);
    m_Steps = steps;
  }

  /** `termsOf(pixel)` is called once for each pixel that the flow reaches. After `budget` pixels besides the seeds,
   * further ones are held fixed. */
  template <typename TTermsOf>
  const std::vector<int> &
  Solve(const std::vector<int> & seeds, size_t budget, TTermsOf && termsOf)
  {
    m_Budget = seeds.size() + budget;
    m_Nodes.clear();
    m_Active.clear();
    for (const int pixel : seeds)
    {
      NodeAt(pixel, termsOf);
    }
    // Renewing the heights costs about one discharge for each node reached, so it waits for a few times that many.
    constexpr size_t DischargesPerRenewal = 3;
    size_t           patience = DischargesPerRenewal * m_Active.size();
    while (!m_Active.empty())
    {
      m_Current.swap(m_Active);
      m_Active.clear();
      for (const int32_t node : m_Current)
      {
        Discharge(node, termsOf);
      }
      patience = patience > m_Current.size() ? patience - m_Current.size() : DischargesPerRenewal * RenewHeights();
    }
    CollectChosen();
    return m_Chosen;
  }

private:
  static constexpr int32_t Bottomless = INT32_MIN / 2;
  static constexpr int32_t Unbuilt = -1;
  static constexpr int32_t Trapped = INT32_MAX - 1;

  struct Node
  {
    int     pixel;
    int32_t excess; ///< Negative while the pixel can still absorb flow.
    int32_t height; ///< A lower bound on the distance to such a pixel. Unbuilt pixels count as 0.
    std::array<int16_t, NumberOfSides> residual;
  };

  template <typename TTermsOf>
  int32_t
  NodeAt(int pixel, TTermsOf & termsOf)
  {
    int32_t & node = m_NodeOfPixel[pixel];
    if (node == Unbuilt)
    {
      node = static_cast<int32_t>(m_Nodes.size());
      const Terms terms = m_Nodes.size() >= m_Budget ? Terms{ Bottomless, {} } : termsOf(pixel);
      m_Nodes.push_back({ pixel, terms.gain, terms.gain >= 0, terms.capacity });
      if (terms.gain > 0)
      {
        m_Active.push_back(node);
      }
    }
    return node;
  }

  /** Pushes the node's excess downhill, and raises the node if some is left. */
  template <typename TTermsOf>
  void
  Discharge(int32_t index, TTermsOf & termsOf)
  {
    int32_t lowest = Trapped;
    for (int side = 0; side < NumberOfSides; ++side)
    {
      if (m_Nodes[index].residual[side] == 0)
      {
        continue;
      }
      const int32_t neighbourIndex = NodeAt(m_Nodes[index].pixel + m_Steps[side], termsOf);
      Node &        node = m_Nodes[index];
      Node &        neighbour = m_Nodes[neighbourIndex];
      if (neighbour.height >= node.height)
      {
        lowest = std::min(lowest, neighbour.height);
        continue;
      }
      const int32_t flow = std::min<int32_t>(node.excess, node.residual[side]);
      node.residual[side] = static_cast<int16_t>(node.residual[side] - flow);
      neighbour.residual[side ^ 1] = static_cast<int16_t>(neighbour.residual[side ^ 1] + flow);
      if (neighbour.excess <= 0 && neighbour.excess + flow > 0)
      {
        m_Active.push_back(neighbourIndex);
      }
      neighbour.excess += flow;
      neighbour.height = std::max<int32_t>(neighbour.height, neighbour.excess >= 0);
      node.excess -= flow;
      if (node.excess == 0)
      {
        return;
      }
    }
    m_Nodes[index].height = std::min(lowest + 1, Trapped);
    if (lowest != Trapped)
    {
      m_Active.push_back(index);
    }
  }

  /** Gives the nodes that excess can reach their true heights, which is also how trapped excess is found out.
   * Returns their number. */
  size_t
  RenewHeights();

  void
  CollectChosen();

  size_t               m_Budget{};
  Steps                m_Steps{};
  std::vector<int32_t> m_NodeOfPixel; ///< All Unbuilt between calls.
  std::vector<Node>    m_Nodes;
  std::vector<int32_t> m_Active;
  std::vector<int32_t> m_Current;
  std::vector<int32_t> m_Reachable;
  std::vector<int>     m_Chosen;
};
} // namespace itk::icseg

#endif
