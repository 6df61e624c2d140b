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
#include "graph/icsegJoinNetwork.h"

namespace itk::icseg
{

/** Joins atoms into objects. A boundary's strength is the log odds in favour of keeping it, from the fitted network,
 * less the price of naming one more object. */
class ObjectRule
{
public:
  ObjectRule(std::vector<Interior>        interiors,
             const std::vector<Contact> & contacts,
             const Grid &                 grid,
             const JoinNetwork &          network = JoinNetwork::Fitted);

  /** Boundaries below this strength are dissolved at any weight. */
  static constexpr double CertainStrength = -2.0;

  /** The strength that a boundary needs at an object weight. */
  static double
  StrengthAt(double weight);

  size_t
  NumberOfParts() const
  {
    return m_Bodies.size();
  }

  double
  Size(uint32_t part) const
  {
    return m_Bodies[part].Size();
  }

  double
  OutlineArea(uint32_t part) const
  {
    return m_Bodies[part].OutlineArea();
  }

  Body::Features
  FeaturesOf(const Contact & contact) const
  {
    return Body::FeaturesOf(contact, m_Bodies[contact.a], m_Bodies[contact.b], m_Setting);
  }

  double
  Strength(const Contact & contact) const;

  /** Among joins that are all certain, those come first that keep parts small and compact. */
  double
  Delay(const Contact & contact, double strength) const;

  void
  Absorb(uint32_t survivor, uint32_t absorbed)
  {
    m_Bodies[survivor].Absorb(m_Bodies[absorbed]);
  }

  void
  Dissolve(uint32_t part, const Contact & contact)
  {
    m_Bodies[part].Dissolve(contact);
  }

  void
  Refresh(uint32_t part)
  {
    m_Bodies[part].Refresh(m_Setting);
  }

  std::vector<Interior>
  Interiors() const;

  /** Drops all other parts, and numbers these in the order given. */
  void
  Keep(const std::vector<uint32_t> & parts);

private:
  double
  SmallerSize(const Contact & contact) const
  {
    return std::min(Size(contact.a), Size(contact.b));
  }

  /** What a part pays for being only a few pixels wide. */
  double
  Smallness(const Contact & contact) const;

  /** Of keeping the smaller part as an object. */
  double
  Price(const Contact & contact) const;

  /** The logarithm of the smaller part's cross-section over the boundary's area. */
  double
  Narrowness(const Contact & contact) const;

  JoinSetting         m_Setting;
  const JoinNetwork & m_Network;
  std::vector<Body>   m_Bodies;
  double              m_PriceOfSpeck;
  double              m_LogOfAmpleSize; ///< Smaller parts pay for their smallness.
};

} // namespace itk::icseg

#endif
