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
// Usage: icsegJoinScenes NETWORK|- SCENE PAIRS
//
// Joins the atoms of a scene whose things are known, as the engine does, under a network or else under the truth. It
// writes the pairs of parts that it met as floats: the features, and then the Stakes. It prints the worth of all
// things, and at several object weights the score and the number of objects.

#include "icsegLesson.h"

#include <iostream>
#include <random>

namespace itk::icseg
{
namespace
{
/** What hangs on joining a pair. fit_objects.py weighs these against each other. */
struct Stakes
{
  float loss;   ///< Of score, if they are joined.
  float gain;   ///< Likewise.
  float bulk;   ///< The smaller part's size, over that of a cube 11 pixels wide.
  float areTwo; ///< Whether they lie mostly in different things.
  float share;  ///< The contact's area, over that of the smaller part's outline.
  float width;  ///< The same over the square of the greater thickness, or in a plane over that itself.
  float rate;   ///< The chance with which the pair was written.
};

/** The engine's rule, watched by one who knows the truth. */
class WatchedRule : public ObjectRule
{
public:
  WatchedRule(const Lesson & lesson, const JoinNetwork * network, std::ostream & pairs)
    : ObjectRule(lesson.shapes.interiors,
                 lesson.shapes.contacts,
                 lesson.grid,
                 network == nullptr ? JoinNetwork::Fitted : *network)
    , m_Lesson(lesson)
    , m_FollowsTruth(network == nullptr)
    , m_Pairs(pairs)
  {
    for (Tally & tally : lesson.Tallies(Grouping::Apart(NumberOfParts())))
    {
      m_Parts.push_back({ std::move(tally) });
      Refresh(static_cast<uint32_t>(m_Parts.size() - 1));
    }
  }

  double
  Strength(const Contact & contact) const
  {
    // Without a network, the gentlest of the false boundaries goes first.
    constexpr double Veto = 100;
    const bool       areTwo = m_Parts[contact.a].commonest != m_Parts[contact.b].commonest;
    m_LastStrength =
      m_FollowsTruth ? contact.logSlopes / contact.area + (areTwo ? Veto : -Veto) : ObjectRule::Strength(contact);
    if (m_IsWatched)
    {
      Record(contact, m_FollowsTruth ? 0.0 : m_LastStrength);
    }
    return m_LastStrength;
  }

  void
  Absorb(uint32_t survivor, uint32_t absorbed)
  {
    m_IsWatched = m_IsWatched && m_LastStrength <= m_LastWatched;
    ObjectRule::Absorb(survivor, absorbed);
    for (const auto & [thing, pixels] : m_Parts[absorbed].tally)
    {
      m_Parts[survivor].tally[thing] += pixels;
    }
  }

  void
  Refresh(uint32_t part)
  {
    ObjectRule::Refresh(part);
    Part &     own = m_Parts[part];
    const auto best = [&own](auto measure) {
      return *std::max_element(
        own.tally.begin(), own.tally.end(), [&](auto a, auto b) { return measure(a) < measure(b); });
    };
    const auto valueOf = [&](auto share) { return m_Lesson.Value(share.first, share.second, Size(part)); };
    const auto served = best(valueOf);
    own.commonest = best([](auto share) { return share.second; }).first;
    own.served = served.first;
    own.value = std::max(valueOf(served), 0.0);
  }

  void
  Keep(const std::vector<uint32_t> & parts)
  {
    ObjectRule::Keep(parts);
    std::vector<Part> kept;
    std::transform(
      parts.begin(), parts.end(), std::back_inserter(kept), [&](uint32_t part) { return std::move(m_Parts[part]); });
    m_Parts = std::move(kept);
  }

  /** From now on each join follows the pricing of its boundary. Once one is beyond `strength`, no pair is written. */
  void
  WatchUpTo(double strength)
  {
    m_LastWatched = strength;
  }

private:
  struct Part
  {
    double
    PixelsOf(uint32_t thing) const
    {
      const auto found = tally.find(thing);
      return found == tally.end() ? 0.0 : found->second;
    }

    Tally    tally;
    uint32_t commonest{}; ///< The thing that has most of its pixels.
    uint32_t served{};    ///< The thing whose score it raises most, and by how much.
    double   value{};
  };

  Stakes
  StakesOf(const Contact & contact) const
  {
    const Part & a = m_Parts[contact.a];
    const Part & b = m_Parts[contact.b];
    const auto   unitedFor = [&](uint32_t thing) {
      return m_Lesson.Value(thing, a.PixelsOf(thing) + b.PixelsOf(thing), Size(contact.a) + Size(contact.b));
    };
    const double united = std::max({ unitedFor(a.served), unitedFor(b.served), 0.0 });

    const int      dimension = m_Lesson.grid.Dimension();
    const auto     thicknessOf = [&](uint32_t part) { return dimension * Size(part) / OutlineArea(part); };
    const double   thickness = std::max(thicknessOf(contact.a), thicknessOf(contact.b));
    const uint32_t smaller = Size(contact.a) <= Size(contact.b) ? contact.a : contact.b;
    return { static_cast<float>(std::max(a.value + b.value - united, 0.0)),
             static_cast<float>(a.served == b.served ? std::min(a.value, b.value) : 0.0),
             static_cast<float>(Size(smaller) / std::pow(11, dimension)),
             static_cast<float>(a.commonest != b.commonest),
             static_cast<float>(contact.area / OutlineArea(smaller)),
             static_cast<float>(contact.area / std::pow(thickness, dimension - 1)),
             1.0F };
  }

  /** Pairs are drawn roughly by how much they matter, and seldom if the rule is already right and sure of them. */
  void
  Record(const Contact & contact, double strength) const
  {
    Stakes       stakes = StakesOf(contact);
    const double weight = stakes.loss + stakes.gain + 0.1 * std::min(stakes.bulk, 1.0F) + 0.002;
    const double doubt = 1 / (1 + std::exp((stakes.areTwo > 0 ? strength : -strength) - 2));
    stakes.rate = static_cast<float>(std::min(3 * weight * (0.1 + doubt), 1.0));
    if (static_cast<double>(m_Random()) < stakes.rate * static_cast<double>(std::minstd_rand::max()))
    {
      const Body::Features features = FeaturesOf(contact);
      m_Pairs.write(reinterpret_cast<const char *>(features.data()), sizeof(features));
      m_Pairs.write(reinterpret_cast<const char *>(&stakes), sizeof(stakes));
    }
  }

  const Lesson &           m_Lesson;
  bool                     m_FollowsTruth;
  std::ostream &           m_Pairs;
  std::vector<Part>        m_Parts;
  bool                     m_IsWatched{ true };
  double                   m_LastWatched{ INFINITY };
  mutable double           m_LastStrength{};
  mutable std::minstd_rand m_Random;
};

void
Join(Lesson lesson, const JoinNetwork * network, std::ostream & pairs)
{
  WatchedRule    rule(lesson, network, pairs);
  const Grouping parts = JoinInRounds(rule, lesson.shapes.contacts, ObjectRule::CertainStrength, {}, [] {});
  rule.WatchUpTo(1.5);
  const Hierarchy hierarchy = JoinWeakestFirst(rule, std::move(lesson.shapes.contacts), [] {});

  std::cout << std::accumulate(lesson.worths.begin(), lesson.worths.end(), 0.0);
  for (const double weight : { 0.6, 0.8, 1.0, 1.25, 1.6 })
  {
    Grouping objects = parts;
    objects.Regroup(hierarchy.At(ObjectRule::StrengthAt(weight)));
    std::cout << ' ' << lesson.Score(objects) << ' ' << objects.count;
  }
  std::cout << '\n';
}
} // namespace
} // namespace itk::icseg

int
main(int argc, char ** argv)
{
  using namespace itk::icseg;
  if (argc != 4)
  {
    std::cerr << "Usage: icsegJoinScenes NETWORK|- SCENE PAIRS\n";
    return 2;
  }
  std::optional<JoinNetwork> network;
  if (std::ifstream in(argv[1], std::ios::binary); argv[1] != std::string("-"))
  {
    Read(in, &network.emplace());
  }
  std::ofstream pairs(argv[3], std::ios::binary);
  Join(Lesson(argv[2]), network ? &*network : nullptr, pairs);
  return pairs.flush() ? 0 : 1;
}
