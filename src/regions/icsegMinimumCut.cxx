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
#include "regions/icsegMinimumCut.h"

namespace itk::icseg
{
void
MinimumCut::ListExcess(IndexList & pixels) const
{
  pixels.clear();
  const Node * node = &m_Nodes[Unbuilt];
  for (const int pixel : m_Built)
  {
    pixels.AddIf((++node)->gain > 0, pixel);
  }
}

size_t
MinimumCut::RenewHeights()
{
  // Search forwards from the excess as far as the pixels that absorb flow, and then back again.
  IndexList & queue = m_Current;
  queue.clear();
  m_Reachable.clear();
  for (const int pixel : m_Active)
  {
    m_Reachable.AddIf(true, pixel);
    m_Cells[pixel].height = Trapped;
  }
  for (size_t next = 0; next < m_Reachable.size(); ++next)
  {
    const int    pixel = m_Reachable[next];
    const Node & node = m_Nodes[m_Cells[pixel].node];
    bool         drains = false;
    for (int side = 0; side < NumberOfSides; ++side)
    {
      uint16_t & height = m_Cells[pixel + m_Steps[side]].height;
      const bool isOpen = node.capacity[side] > 0;
      const bool isNew = isOpen & (height != 0) & (height != Trapped);
      drains |= isOpen & (height == 0);
      height |= isNew * Trapped;
      m_Reachable.AddIf(isNew, pixel + m_Steps[side]);
    }
    queue.AddIf(drains, pixel);
  }
  for (const int pixel : queue)
  {
    m_Cells[pixel].height = 1;
  }
  for (size_t next = 0; next < queue.size(); ++next)
  {
    const int pixel = queue[next];
    const int above = m_Cells[pixel].height + 1;
    for (int side = 0; side < NumberOfSides; ++side)
    {
      Cell &     cell = m_Cells[pixel + m_Steps[side]];
      const bool isNew = (cell.height == Trapped) & (m_Nodes[cell.node].capacity[side ^ 1] > 0);
      cell.height -= isNew * (Trapped - above);
      queue.AddIf(isNew, pixel + m_Steps[side]);
    }
  }

  m_Active.KeepIf([this](int pixel) { return m_Cells[pixel].height != Trapped; });

  return m_Reachable.size();
}

void
MinimumCut::CollectChosen()
{
  // The chosen pixels are those that the trapped excess can still reach. A height of 0 marks them as seen.
  ListExcess(m_Reachable);
  for (const int pixel : m_Reachable)
  {
    m_Cells[pixel].height = 0;
  }
  for (size_t next = 0; next < m_Reachable.size(); ++next)
  {
    const int    pixel = m_Reachable[next];
    const Node & node = m_Nodes[m_Cells[pixel].node];
    for (int side = 0; side < NumberOfSides; ++side)
    {
      uint16_t & height = m_Cells[pixel + m_Steps[side]].height;
      const bool isOpen = node.capacity[side] > 0;
      m_Reachable.AddIf(isOpen & (height != 0), pixel + m_Steps[side]);
      height *= !isOpen;
    }
  }
  m_Chosen.assign(m_Reachable.begin(), m_Reachable.end());
  for (const int pixel : m_Built)
  {
    m_Cells[pixel] = {};
  }
}
} // namespace itk::icseg
