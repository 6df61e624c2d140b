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
// Usage: icsegMergeScenes [WEIGHTS|- SCENE PAIRS]
//
// Merges the superpixels of a scene whose things are known, as the engine does, under a network or else under the
// truth. It writes the pairs of parts that it met as rows of floats. It prints the worth of all things, and at several
// object weights the score and the number of objects. Without arguments, it prints the names of the rows' features, and
// on a second line those of the Targets that follow them.

#include "icsegTrainingScene.h"

#include <cstring>
#include <iostream>
#include <random>

namespace itk::icseg
{
namespace
{
/** What hangs on merging a pair. fit_objects.py weighs these against each other. */
struct Targets
{
  float loss;    ///< Of score, if they are merged.
  float gain;    ///< Likewise.
  float bulk;    ///< The smaller part's size, over that of a cube 11 pixels wide.
  float areTwo;  ///< Whether they lie mostly in different things.
  float share;   ///< The edge's area, over that of the smaller part's outline.
  float width;   ///< The same over the square of the greater thickness, or in a plane over that itself.
  float rate;    ///< The chance with which the pair was written.
  float logOdds; ///< What the network says.
};
constexpr const char * NamesOfTargets = "loss gain bulk are_two share width rate log_odds";

/** The engine's rule, watched by one who knows the truth. */
class WatchedRule : public ObjectRule
{
public:
  WatchedRule(const TrainingScene & training, const MergeNetwork * network, std::ostream & pairs)
    : ObjectRule(training.shapes.nodes,
                 training.shapes.edges,
                 training.grid,
                 network == nullptr ? MergeNetwork::Fitted : *network)
    , m_Training(training)
    , m_FollowsTruth(network == nullptr)
    , m_Pairs(pairs)
  {
    for (Tally & tally : training.Tallies(Grouping::Apart(NumberOfParts())))
    {
      m_Parts.push_back({ std::move(tally) });
      Refresh(static_cast<uint32_t>(m_Parts.size() - 1));
    }
  }

  double
  Strength(const EdgeSums & edge) const
  {
    // Without a network, the gentlest of the false boundaries goes first.
    constexpr double Veto = 100;
    const bool       areTwo = m_Parts[edge.a].commonest != m_Parts[edge.b].commonest;
    m_LastStrength = m_FollowsTruth ? edge.logSlopes / edge.area + (areTwo ? Veto : -Veto) : ObjectRule::Strength(edge);
    if (m_IsWatched)
    {
      Record(edge, m_FollowsTruth ? 0.0 : m_LastStrength);
    }
    return m_LastStrength;
  }

  void
  Merge(uint32_t survivor, uint32_t absorbed)
  {
    m_IsWatched = m_IsWatched && m_LastStrength <= m_LastWatched;
    ObjectRule::Merge(survivor, absorbed);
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
    const auto valueOf = [&](auto share) { return m_Training.Value(share.first, share.second, Size(part)); };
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

  /** From now on each merge follows the pricing of its boundary. Once one is beyond `strength`, no pair is written. */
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

  Targets
  TargetsOf(const EdgeSums & edge) const
  {
    const Part & a = m_Parts[edge.a];
    const Part & b = m_Parts[edge.b];
    const auto   mergedFor = [&](uint32_t thing) {
      return m_Training.Value(thing, a.PixelsOf(thing) + b.PixelsOf(thing), Size(edge.a) + Size(edge.b));
    };
    const double merged = std::max({ mergedFor(a.served), mergedFor(b.served), 0.0 });

    const int      dimension = m_Training.grid.Dimension();
    const auto     thicknessOf = [&](uint32_t part) { return dimension * Size(part) / OutlineArea(part); };
    const double   thickness = std::max(thicknessOf(edge.a), thicknessOf(edge.b));
    const uint32_t smaller = Size(edge.a) <= Size(edge.b) ? edge.a : edge.b;
    return { static_cast<float>(std::max(a.value + b.value - merged, 0.0)),
             static_cast<float>(a.served == b.served ? std::min(a.value, b.value) : 0.0),
             static_cast<float>(Size(smaller) / std::pow(11, dimension)),
             static_cast<float>(a.commonest != b.commonest),
             static_cast<float>(edge.area / OutlineArea(smaller)),
             static_cast<float>(edge.area / std::pow(thickness, dimension - 1)),
             1.0F,
             0.0F };
  }

  /** Pairs are drawn roughly by how much they matter, and seldom if the rule is already right and sure of them. */
  void
  Record(const EdgeSums & edge, double strength) const
  {
    Targets      targets = TargetsOf(edge);
    const double weight = targets.loss + targets.gain + 0.1 * std::min(targets.bulk, 1.0F) + 0.002;
    const double doubt = 1 / (1 + std::exp((targets.areTwo > 0 ? strength : -strength) - 2));
    targets.rate = static_cast<float>(std::min(3 * weight * (0.1 + doubt), 1.0));
    if (static_cast<double>(m_Random()) < targets.rate * static_cast<double>(std::minstd_rand::max()))
    {
      const NodeFeatures::Features features = FeaturesOf(edge);
      targets.logOdds = LogOdds(m_Network, features);
      m_Pairs.write(reinterpret_cast<const char *>(features.data()), sizeof(features));
      m_Pairs.write(reinterpret_cast<const char *>(&targets), sizeof(targets));
    }
  }

  const TrainingScene &    m_Training;
  bool                     m_FollowsTruth;
  std::ostream &           m_Pairs;
  std::vector<Part>        m_Parts;
  bool                     m_IsWatched{ true };
  double                   m_LastWatched{ INFINITY };
  mutable double           m_LastStrength{};
  mutable std::minstd_rand m_Random;
};

void
MergeScene(TrainingScene training, const MergeNetwork * network, std::ostream & pairs)
{
  WatchedRule    rule(training, network, pairs);
  const Grouping parts = MergeInRounds(rule, training.shapes.edges, ObjectRule::CertainStrength, {}, [] {});
  rule.WatchUpTo(1.5);
  const Hierarchy hierarchy = MergeWeakestFirst(rule, std::move(training.shapes.edges), [] {});

  std::cout << std::accumulate(training.worths.begin(), training.worths.end(), 0.0);
  for (const double weight : { 0.6, 0.8, 1.0, 1.25, 1.6 })
  {
    Grouping objects = parts;
    objects.Regroup(hierarchy.At(ObjectRule::StrengthAt(weight)));
    std::cout << ' ' << training.Score(objects) << ' ' << objects.count;
  }
  std::cout << '\n';
}
} // namespace
} // namespace itk::icseg

int
main(int argc, char ** argv)
{
  using namespace itk::icseg;
  if (argc == 1)
  {
    for (const std::string & name : NodeFeatures::NamesOfFeatures())
    {
      std::cout << name << ' ';
    }
    std::cout << '\n' << NamesOfTargets << '\n';
    return 0;
  }
  if (argc != 4)
  {
    std::cerr << "Usage: icsegMergeScenes [WEIGHTS|- SCENE PAIRS]\n";
    return 2;
  }
  std::optional<MergeNetwork> network;
  if (argv[1] != std::string("-"))
  {
    const std::vector<float> weights = ReadWeights<float>(argv[1]);
    if (weights.size() * sizeof(float) != sizeof(MergeNetwork))
    {
      std::cerr << "The weights are those of a network of another shape.\n";
      return 1;
    }
    std::memcpy(&network.emplace(), weights.data(), sizeof(MergeNetwork));
  }
  std::ofstream pairs(argv[3], std::ios::binary);
  MergeScene(TrainingScene(argv[2]), network ? &*network : nullptr, pairs);
  return pairs.flush() ? 0 : 1;
}
