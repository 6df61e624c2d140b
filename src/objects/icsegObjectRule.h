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
#ifndef icsegObjectRule_h
#define icsegObjectRule_h

#include "graph/icsegHierarchy.h"
#include "objects/icsegMergeNetwork.h"

namespace itk::icseg
{

/** Merges superpixels into objects. A boundary's strength is the log odds in favour of keeping it, from the fitted
 * network, less the price of naming one more object. */
class ObjectRule
{
public:
  ObjectRule(std::vector<NodeSums>         nodes,
             const std::vector<EdgeSums> & edges,
             const Grid &                  grid,
             const MergeNetwork &          network = MergeNetwork::Fitted);

  /** Boundaries below this strength are dissolved at any weight. */
  static constexpr double CertainStrength = -2.0;

  /** The strength that a boundary needs at an object weight. */
  static double
  StrengthAt(double weight);

  size_t
  NumberOfParts() const
  {
    return m_Nodes.size();
  }

  double
  Size(uint32_t part) const
  {
    return m_Nodes[part].Size();
  }

  double
  OutlineArea(uint32_t part) const
  {
    return m_Nodes[part].OutlineArea();
  }

  NodeFeatures::Features
  FeaturesOf(const EdgeSums & edge) const
  {
    return NodeFeatures::FeaturesOf(edge, m_Nodes[edge.a], m_Nodes[edge.b], m_Setting);
  }

  double
  Strength(const EdgeSums & edge) const;

  /** Among merges that are all certain, those come first that keep parts small and compact. */
  double
  Delay(const EdgeSums & edge, double strength) const;

  void
  Merge(uint32_t survivor, uint32_t absorbed)
  {
    m_Nodes[survivor].Merge(m_Nodes[absorbed]);
  }

  void
  Dissolve(uint32_t part, const EdgeSums & edge)
  {
    m_Nodes[part].Dissolve(edge);
  }

  void
  Refresh(uint32_t part)
  {
    m_Nodes[part].Refresh(m_Setting);
  }

  std::vector<NodeSums>
  Nodes() const;

  /** Drops all other parts, and numbers these in the order given. */
  void
  Keep(const std::vector<uint32_t> & parts);

protected:
  const MergeNetwork & m_Network;

private:
  double
  SmallerSize(const EdgeSums & edge) const
  {
    return std::min(Size(edge.a), Size(edge.b));
  }

  /** What a part pays for being only a few pixels wide. */
  double
  Smallness(const EdgeSums & edge) const;

  /** Of keeping the smaller part as an object. */
  double
  Price(const EdgeSums & edge) const;

  /** The logarithm of the smaller part's cross-section over the boundary's area. */
  double
  Narrowness(const EdgeSums & edge) const;

  MergeSetting              m_Setting;
  std::vector<NodeFeatures> m_Nodes;
  double                    m_PriceOfSpeck;
  double                    m_LogOfAmpleSize; ///< Smaller parts pay for their smallness.
};

} // namespace itk::icseg

#endif
