#include "icsegMinimumCut.h"

namespace itk::icseg
{
size_t
MinimumCut::RenewHeights()
{
  // Search forwards from the excess as far as the drains, which are losing or unbuilt pixels, and then back again.
  std::vector<int32_t> & queue = m_Current;
  queue.clear();
  m_Reachable = m_Active;
  for (const int32_t index : m_Reachable)
  {
    m_Nodes[index].height = Trapped;
  }
  for (size_t next = 0; next < m_Reachable.size(); ++next)
  {
    const Node & node = m_Nodes[m_Reachable[next]];
    bool         drains = false;
    for (int side = 0; side < NumberOfSides; ++side)
    {
      if (node.residual[side] == 0)
      {
        continue;
      }
      const int32_t index = m_NodeOfPixel[node.pixel + m_Steps[side]];
      if (index == Unbuilt || m_Nodes[index].excess < 0)
      {
        drains = true;
      }
      else if (m_Nodes[index].height != Trapped)
      {
        m_Nodes[index].height = Trapped;
        m_Reachable.push_back(index);
      }
    }
    if (drains)
    {
      queue.push_back(m_Reachable[next]);
    }
  }
  for (const int32_t index : queue)
  {
    m_Nodes[index].height = 1;
  }
  for (size_t next = 0; next < queue.size(); ++next)
  {
    const Node & node = m_Nodes[queue[next]];
    for (int side = 0; side < NumberOfSides; ++side)
    {
      const int32_t index = m_NodeOfPixel[node.pixel + m_Steps[side]];
      if (index != Unbuilt && m_Nodes[index].height == Trapped && m_Nodes[index].residual[side ^ 1] > 0)
      {
        m_Nodes[index].height = node.height + 1;
        queue.push_back(index);
      }
    }
  }
  m_Active.erase(
    std::remove_if(m_Active.begin(), m_Active.end(), [this](int32_t node) { return m_Nodes[node].height == Trapped; }),
    m_Active.end());
  return m_Reachable.size();
}

void
MinimumCut::CollectChosen()
{
  // The chosen pixels are those that the trapped excess can still reach. Unbuilding a node marks it as seen.
  std::vector<int32_t> & reached = m_Current;
  reached.clear();
  const auto reach = [&](int pixel) {
    if (m_NodeOfPixel[pixel] != Unbuilt)
    {
      reached.push_back(m_NodeOfPixel[pixel]);
      m_NodeOfPixel[pixel] = Unbuilt;
    }
  };
  for (const Node & node : m_Nodes)
  {
    if (node.excess > 0)
    {
      reach(node.pixel);
    }
  }
  m_Chosen.clear();
  while (m_Chosen.size() < reached.size())
  {
    const Node & node = m_Nodes[reached[m_Chosen.size()]];
    m_Chosen.push_back(node.pixel);
    for (int side = 0; side < NumberOfSides; ++side)
    {
      if (node.residual[side] > 0)
      {
        reach(node.pixel + m_Steps[side]);
      }
    }
  }
  for (const Node & node : m_Nodes)
  {
    m_NodeOfPixel[node.pixel] = Unbuilt;
  }
}
} // namespace itk::icseg
