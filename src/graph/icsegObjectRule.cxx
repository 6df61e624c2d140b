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
#include "graph/icsegObjectRule.h"

namespace itk::icseg
{

ObjectRule::ObjectRule(std::vector<Interior>        interiors,
                       const std::vector<Contact> & contacts,
                       const Grid &                 grid,
                       const JoinNetwork &          network)
  : m_Setting(grid)
  , m_Network(network)
  , m_Bodies(std::make_move_iterator(interiors.begin()), std::make_move_iterator(interiors.end()))
{
  for (const Contact & contact : contacts)
  {
    m_Bodies[contact.a].AddToOutline(contact, 1.0);
    m_Bodies[contact.b].AddToOutline(contact, -1.0);
  }
  double pixels = 0.0;
  for (Body & body : m_Bodies)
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
ObjectRule::Smallness(const Contact & contact) const
{
  constexpr double NatsPerHalving = 0.5;
  return NatsPerHalving * std::max(m_LogOfAmpleSize - Log2(static_cast<float>(SmallerSize(contact))), 0.0);
}

double
ObjectRule::Price(const Contact & contact) const
{
  // A speck pays in full for saying where it is. That is lost in the outline of anything larger.
  const double size = SmallerSize(contact);
  return m_PriceOfSpeck / (1 + size * size / 25) + Smallness(contact);
}

double
ObjectRule::Strength(const Contact & contact) const
{
  return LogOdds(m_Network, FeaturesOf(contact)) - Price(contact);
}

double
ObjectRule::Narrowness(const Contact & contact) const
{
  return Log2(static_cast<float>(SmallerSize(contact))) * (1 - 1.0 / m_Setting.dimension) -
         Log2(static_cast<float>(contact.area));
}

double
ObjectRule::Delay(const Contact & contact, double strength) const
{
  // A small part may yet grow into a thing, so its join must be more certain than others.
  // Nor may a speck cross a plain edge, only because its own side has grown too large for this round.
  constexpr double LogOddsOfPlainEdge = 0.75;
  if (strength > std::max(CertainStrength - Smallness(contact), 2 * CertainStrength) ||
      strength + Price(contact) > LogOddsOfPlainEdge)
  {
    return INFINITY;
  }
  return Log2(static_cast<float>(Size(contact.a) + Size(contact.b))) + 2 * Narrowness(contact);
}

std::vector<Interior>
ObjectRule::Interiors() const
{
  std::vector<Interior> interiors(m_Bodies.size());
  std::transform(m_Bodies.begin(), m_Bodies.end(), interiors.begin(), std::mem_fn(&Body::GetInterior));
  return interiors;
}

void
ObjectRule::Keep(const std::vector<uint32_t> & parts)
{
  std::vector<Body> kept;
  kept.reserve(parts.size());
  for (const uint32_t part : parts)
  {
    kept.push_back(std::move(m_Bodies[part]));
  }
  m_Bodies = std::move(kept);
}

} // namespace itk::icseg
