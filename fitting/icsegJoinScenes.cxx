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
// Usage: icsegJoinScenes NETWORK|- PAIRS SCENE...
//
// Joins the atoms of scenes whose things are known, as the engine does, under a network or else under the truth. It
// writes the pairs of parts that it met, each as floats: the features, and whether they are two things.
// For each scene it prints the scores at several stops. fit_objects.py explains the files.

#include "icsegScene.h"
#include "tasks/icsegRun.h"
#include "tasks/icsegSearch.h"

#include <iostream>
#include <random>

namespace itk::icseg
{
namespace
{
std::vector<Tally>
TalliesOf(const Atoms & atoms, const Scene & scene)
{
  std::vector<Tally> tallies(atoms.groups.count);
  atoms.pieces.ForEachRun(scene.grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t piece) {
    const uint32_t * things = &scene.things[scene.grid.Whole().Offset(start)];
    std::for_each(
      things, things + length, [&tally = tallies[atoms.groups.groupOf[piece]]](uint32_t thing) { ++tally[thing]; });
  });
  return tallies;
}

/** The engine's rule, watched by one who knows the truth. */
class WatchedRule : public ObjectRule
{
public:
  WatchedRule(const Atoms & atoms, const Scene & scene, const JoinNetwork * network, std::ostream & pairs)
    : ObjectRule(atoms.shapes.interiors,
                 atoms.shapes.contacts,
                 scene.grid,
                 network == nullptr ? JoinNetwork::Fitted : *network)
    , m_Scene(scene)
    , m_FollowsTruth(network == nullptr)
    , m_Pairs(pairs)
  {
    for (Tally & tally : TalliesOf(atoms, scene))
    {
      m_Parts.push_back({ std::move(tally), 0 });
      Refresh(static_cast<uint32_t>(m_Parts.size() - 1));
    }
  }

  double
  Strength(const Contact & contact) const
  {
    // Without a network, the gentlest of the false boundaries goes first.
    constexpr double Veto = 100;
    const double     strength = m_FollowsTruth ? contact.logSlopes / contact.area + (AreTwo(contact) ? Veto : -Veto)
                                               : StrengthAtSprawl(contact, 0.0);
    // A boundary is priced many times, and most prices decide nothing.
    constexpr double Decisive = 3;
    Record(contact, m_FollowsTruth ? 1.0 : strength < Decisive ? 1.0 : 0.15);
    return strength;
  }

  void
  Absorb(uint32_t survivor, uint32_t absorbed)
  {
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
    const Tally & tally = m_Parts[part].tally;
    m_Parts[part].thing =
      std::max_element(tally.begin(), tally.end(), [](auto a, auto b) { return a.second < b.second; })->first;
  }

  void
  Keep(const std::vector<uint32_t> & parts)
  {
    ObjectRule::Keep(parts);
    std::vector<Part> kept;
    std::transform(parts.begin(), parts.end(), std::back_inserter(kept), [&](uint32_t part) { return m_Parts[part]; });
    m_Parts = std::move(kept);
  }

private:
  struct Part
  {
    Tally    tally;
    uint32_t thing;
  };

  bool
  AreTwo(const Contact & contact) const
  {
    return m_Parts[contact.a].thing != m_Parts[contact.b].thing;
  }

  /** A part's share of its thing. A thing that is very large counts as several, so that specks in it matter. */
  double
  ShareOf(uint32_t part) const
  {
    const double   large = m_Scene.grid.Dimension() == NumberOfAxes ? 4000 : 800;
    const uint32_t thing = m_Parts[part].thing;
    return std::min(Size(part) / std::min(m_Scene.sizes.at(thing), large), 1.0);
  }

  /** 1 for two parts of one thing. It is less for one that has swallowed several things, and so should grow no more. */
  double
  LikenessOf(const Contact & contact) const
  {
    const auto product = [](const Tally & a, const Tally & b) {
      double sum = 0.0;
      for (const auto & [thing, pixels] : a)
      {
        const auto found = b.find(thing);
        sum += found == b.end() ? 0.0 : pixels * found->second;
      }
      return sum;
    };
    const Tally & a = m_Parts[contact.a].tally;
    const Tally & b = m_Parts[contact.b].tally;
    return std::pow(product(a, b), 2) / (product(a, a) * product(b, b));
  }

  bool
  Happens(double probability) const
  {
    return static_cast<double>(m_Random()) < probability * std::minstd_rand::max();
  }

  /** Pairs are drawn by how much they matter, so that all that are written count alike. */
  void
  Record(const Contact & contact, double rate) const
  {
    constexpr double Power = 0.9;
    if (Happens(rate * std::pow(std::min(ShareOf(contact.a), ShareOf(contact.b)), Power)))
    {
      const Body::Features features = FeaturesOf(contact);
      const auto           areTwo = static_cast<float>(!Happens(LikenessOf(contact)));
      m_Pairs.write(reinterpret_cast<const char *>(features.data()), sizeof(features));
      m_Pairs.write(reinterpret_cast<const char *>(&areTwo), sizeof(areTwo));
    }
  }

  const Scene &            m_Scene;
  bool                     m_FollowsTruth;
  std::ostream &           m_Pairs;
  std::vector<Part>        m_Parts;
  mutable std::minstd_rand m_Random;
};

/** The mean over the things of the Dice score with their best object, and the number of objects. */
void
PrintScore(const std::vector<Tally> & atoms, const Grouping & groups, const Scene & scene)
{
  std::vector<Tally>  objects(groups.count);
  std::vector<double> sizes(groups.count);
  for (size_t atom = 0; atom < atoms.size(); ++atom)
  {
    for (const auto & [thing, pixels] : atoms[atom])
    {
      objects[groups.groupOf[atom]][thing] += pixels;
      sizes[groups.groupOf[atom]] += pixels;
    }
  }
  Tally best;
  for (size_t object = 0; object < objects.size(); ++object)
  {
    for (const auto & [thing, pixels] : objects[object])
    {
      best[thing] = std::max(best[thing], 2 * pixels / (sizes[object] + scene.sizes.at(thing)));
    }
  }
  best.erase(0);
  const double sum =
    std::accumulate(best.begin(), best.end(), 0.0, [](double all, auto one) { return all + one.second; });
  std::cout << sum / static_cast<double>(best.size()) << ' ' << groups.count << ' ';
}

void
Join(const Scene & scene, const JoinNetwork * network, std::ostream & pairs)
{
  MemorySource     source(scene.pixels.data(), scene.grid);
  const Executor   executor;
  const Parameters parameters;
  Progress         progress(executor);
  Scheduler        scheduler({ scene.grid, &source }, scene.grid.NumberOfSlices(), progress);
  Sweeper          sweeper(scene.grid, LocalWorkforce(scheduler), progress);
  const Findings   findings =
    Prepare(Task::Objects, parameters, SurveyFor(Task::Objects, parameters, false, sweeper), sweeper);
  Search search(sweeper, findings.model, findings.criterion, parameters, false);
  Atoms  atoms = FindAtoms(search.RoughRegions(), sweeper);

  WatchedRule     rule(atoms, scene, network, pairs);
  const Grouping  parts = JoinInRounds(rule, atoms.shapes.contacts, ObjectRule::CertainStrength, executor, [] {});
  const Hierarchy hierarchy = JoinWeakestFirst(rule, std::move(atoms.shapes.contacts), [] {});

  const std::vector<Tally> tallies = TalliesOf(atoms, scene);
  std::cout << scene.sizes.size() << ' ' << tallies.size() << ' ';
  for (const double stop : { -2.0, -1.5, -1.0, -0.5, 0.0, 0.5 })
  {
    Grouping objects = parts;
    objects.Regroup(hierarchy.At(stop));
    PrintScore(tallies, objects, scene);
  }
  std::cout << '\n';
}
} // namespace
} // namespace itk::icseg

int
main(int argc, char ** argv)
{
  using namespace itk::icseg;
  if (argc < 4)
  {
    std::cerr << "Usage: icsegJoinScenes NETWORK|- PAIRS SCENE...\n";
    return 2;
  }
  std::optional<JoinNetwork> network;
  if (std::ifstream in(argv[1], std::ios::binary); argv[1] != std::string("-"))
  {
    Read(in, &network.emplace());
  }
  std::ofstream pairs(argv[2], std::ios::binary);
  std::for_each(
    argv + 3, argv + argc, [&](const char * path) { Join(Scene(path), network ? &*network : nullptr, pairs); });
  return pairs.flush() ? 0 : 1;
}
