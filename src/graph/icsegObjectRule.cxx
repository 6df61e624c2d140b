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

namespace
{
/** Rises from 0 to 1 with a part's size. Statistics of a few pixels deserve no trust. */
double
Trust(double size, double halfway)
{
  return size / (size + halfway);
}
} // namespace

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
    m_Bodies[contact.a].AddToOutline(contact);
    m_Bodies[contact.b].AddToOutline(contact);
  }
  double pixels = 0.0;
  for (Body & body : m_Bodies)
  {
    body.Refresh(m_Setting);
    pixels += body.Size();
  }
  constexpr double NatsPerBit = 0.693;
  m_Price = NatsPerBit * Log2(static_cast<float>(pixels));
}

double
ObjectRule::StrengthAt(double weight)
{
  // Doubling the weight asks for odds that are about four times as high.
  constexpr double NatsPerDoubling = 1.4;
  return -0.85 + NatsPerDoubling * Log2(static_cast<float>(std::clamp(weight, 1e-30, 1e30)));
}

double
ObjectRule::Smallness(const Contact & contact) const
{
  constexpr double NatsPerHalving = 0.5;
  constexpr double LogOfAmpleWidth = 3.5;
  return NatsPerHalving *
         std::max(LogOfAmpleWidth * m_Setting.dimension - Log2(static_cast<float>(SmallerSize(contact))), 0.0);
}

double
ObjectRule::Strength(const Contact & contact) const
{
  const Body & a = m_Bodies[contact.a];
  const Body & b = m_Bodies[contact.b];
  const double strength = StrengthAtSprawl(contact, std::min(a.Sprawl(), b.Sprawl()));

  // The network may see a boundary in the shapes alone. It is overruled where neither level nor shape shows one.
  const bool isImagined = strength > CertainStrength && Body::AreSeamless(contact, a, b, m_Setting);
  return isImagined ? CertainStrength : strength;
}

double
ObjectRule::StrengthAtSprawl(const Contact & contact, double sprawl) const
{
  const Body & a = m_Bodies[contact.a];
  const Body & b = m_Bodies[contact.b];
  const bool   isVolume = m_Setting.dimension == NumberOfAxes;
  const double size = SmallerSize(contact);
  const double trust = Trust(size, isVolume ? 200 : 40);

  // The network hedges where real scans are textured. Plain evidence, of an edge or of a neck, is added to it.
  constexpr double NatsPerDoubling = 2.0;
  constexpr double NarrownessOfNeck = 0.6;
  const double     salience = Body::Salience(contact, a, b);
  const double     edge = trust * std::clamp(salience, 0.0, 1.5);
  const double     neck = Trust(size, isVolume ? 300 : 30) * std::max(Narrowness(contact) - NarrownessOfNeck, 0.0);

  // Sheets and networks, such as a cortex, are all necks. Between two of them, the levels take the neck's place.
  const double contrast = 2.5 * Trust(size, isVolume ? 3000 : 300) * std::clamp(Body::Contrast(a, b) + 0.5, -1.5, 1.5);
  const double learnt =
    LogOdds(m_Network, FeaturesOf(contact)) + NatsPerDoubling * (edge + (1 - sprawl) * neck + sprawl * contrast);

  // A gentle boundary that is gentler still than its sides is a step of some shading.
  const double logSlope = contact.logSlopes / contact.area;
  const double shading = 5 * trust * std::max(-0.5 - salience, 0.0) * std::clamp(-0.3 - logSlope, 0.0, 1.0);

  // Where slopes are no steeper than the noise's, as on a ramp, only a step between the parts' levels tells.
  const double logOfQuietSlope = isVolume ? -0.9 : -0.55;
  const double quietness = trust * std::clamp(4 * (logOfQuietSlope - logSlope), 0.0, 1.0);
  const double stepped = -1.8 + 2.5 * std::clamp(salience + 0.5, -2.0, 2.0);

  // A speck pays in full for saying where it is. That is lost in the outline of anything larger.
  const double price = m_Price / (1 + size * size / 25) + Smallness(contact);
  return (1 - quietness) * (learnt - shading) + quietness * stepped - price;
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
  // Smallness alone makes no join certain: a small part may yet grow into a thing.
  if (strength + Smallness(contact) > CertainStrength)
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
