#include "graph/icsegObjectRule.h"

namespace itk::icseg
{

static double
E(const char * n, double d)
{
  return getenv(n) ? atof(getenv(n)) : d;
}
static const double NE = E("NE", 1.5), N0 = E("N0", 0.6), MU = E("MU", 4), LB = E("LB", 1), F0 = E("F0", 0.6),
                    F1 = E("F1", 0.6), BE = E("BE", 0.3);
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
  return -1.0 + NatsPerDoubling * Log2(static_cast<float>(std::clamp(weight, 1e-30, 1e30)));
}

double
ObjectRule::Strength(const Contact & contact) const
{
  // The odds are for things, whatever their size. A speck must also pay MDL's ln n, which fades as it grows.
  constexpr double SpeckSize = 5;
  const double     size = std::min(Size(contact.a), Size(contact.b)) / SpeckSize;
  const double     lacy =
    std::clamp((-std::max(m_Bodies[contact.a].Fill(), m_Bodies[contact.b].Fill()) - F0) / F1, 0.0, 1.0);
  return LogOdds(m_Network, FeaturesOf(contact)) - m_Price / (1 + size * size) -
         BE * std::max(3.5 * m_Setting.dimension - Log2(size * SpeckSize), 0.0) +
         NE * std::max(Narrowness(contact) - N0, 0.0) * (1 - lacy) - LB * lacy;
}

double
ObjectRule::Narrowness(const Contact & contact) const
{
  const double size = std::min(Size(contact.a), Size(contact.b));
  return Log2(static_cast<float>(size)) * (1 - 1.0 / m_Setting.dimension) - Log2(static_cast<float>(contact.area));
}

double
ObjectRule::Delay(const Contact & contact) const
{
  return Log2(static_cast<float>(Size(contact.a) + Size(contact.b))) + MU * Narrowness(contact);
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
