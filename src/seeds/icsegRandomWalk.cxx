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
#include "seeds/icsegRandomWalk.h"

#include "icsegParallelFor.h"
#include "support/icsegDisjointSets.h"

#include <cmath>
#include <map>
#include <queue>
#include <set>
#include <thread>

namespace itk::icseg
{
namespace
{
constexpr uint32_t Fixed = UINT32_MAX;

/** More seeds than this walk in teams, or time would grow with their number times the image's size. */
constexpr size_t MostWalks = 16;

/** Numbers the unmarked nodes that some mark can reach. The others are Fixed. */
Grouping
FreeNodes(const std::vector<uint32_t> &                      seedOf,
          const std::vector<LaplacianSolver::WeightedEdge> & ties,
          const std::vector<Mark> &                          marks)
{
  DisjointSets islands(seedOf.size());
  for (const LaplacianSolver::WeightedEdge & tie : ties)
  {
    islands.Merge(tie.a, tie.b);
  }
  std::vector<bool> isReached(seedOf.size());
  for (const Mark & mark : marks)
  {
    isReached[islands.Find(mark.node)] = true;
  }
  Grouping free;
  for (uint32_t node = 0; node < seedOf.size(); ++node)
  {
    free.groupOf.push_back(seedOf[node] == 0 && isReached[islands.Find(node)] ? free.count++ : Fixed);
  }
  return free;
}

/** Solves one problem for each seed. */
std::vector<uint32_t>
WalkToEach(size_t                                             nodes,
           const std::vector<LaplacianSolver::WeightedEdge> & ties,
           const std::vector<Mark> &                          marks,
           const Executor &                                   executor,
           const std::function<void()> &                      poll)
{
  std::vector<uint32_t> seedOf(nodes);
  std::vector<float>    markedPixels(nodes);
  std::vector<uint32_t> seeds;
  for (const Mark & mark : marks)
  {
    seedOf[mark.node] = seedOf[mark.node] == 0 ? mark.seed : Mark::Contested;
    markedPixels[mark.node] += static_cast<float>(mark.pixels);
    seeds.push_back(mark.seed);
  }
  std::sort(seeds.begin(), seeds.end());
  seeds.erase(std::unique(seeds.begin(), seeds.end()), seeds.end());

  // Marked nodes are the ground. Each seed in turn feeds a current in through their ties.
  const Grouping                             free = FreeNodes(seedOf, ties, marks);
  std::vector<double>                        grounding(free.count);
  std::vector<LaplacianSolver::WeightedEdge> freeTies;
  std::vector<LaplacianSolver::WeightedEdge> feeders;
  freeTies.reserve(ties.size());
  for (const LaplacianSolver::WeightedEdge & tie : ties)
  {
    const uint32_t a = free.groupOf[tie.a];
    const uint32_t b = free.groupOf[tie.b];
    if (a != Fixed && b != Fixed)
    {
      freeTies.push_back({ a, b, tie.conductance });
    }
    else if (a != b)
    {
      feeders.push_back({ a == Fixed ? tie.a : tie.b, std::min(a, b), tie.conductance });
      grounding[std::min(a, b)] += tie.conductance;
    }
  }
  const LaplacianSolver network(std::move(grounding), std::move(freeTies));

  std::vector<std::pair<double, uint32_t>> best(free.count, { -1.0, 0 });
  std::mutex                               mutex;
  const auto                               pollIfAllowed = [&, callingThread = std::this_thread::get_id()] {
    if (std::this_thread::get_id() == callingThread)
    {
      poll();
    }
  };
  ParallelFor(executor, (seeds.size() + LaplacianSolver::Lanes - 1) / LaplacianSolver::Lanes, [&](size_t batch) {
    const size_t            first = batch * LaplacianSolver::Lanes;
    const size_t            lanes = std::min(LaplacianSolver::Lanes, seeds.size() - first);
    LaplacianSolver::Values shares(nodes);
    for (const Mark & mark : marks)
    {
      for (size_t lane = 0; lane < lanes; ++lane)
      {
        shares[mark.node][lane] +=
          mark.seed == seeds[first + lane] ? static_cast<float>(mark.pixels) / markedPixels[mark.node] : 0.0;
      }
    }
    LaplacianSolver::Values currents(free.count);
    for (const LaplacianSolver::WeightedEdge & feeder : feeders)
    {
      for (size_t lane = 0; lane < lanes; ++lane)
      {
        currents[feeder.b][lane] += feeder.conductance * shares[feeder.a][lane];
      }
    }
    shares = {};
    const LaplacianSolver::Values chances = network.Solve(std::move(currents), pollIfAllowed);

    const std::lock_guard lock(mutex);
    for (size_t node = 0; node < free.count; ++node)
    {
      for (size_t lane = 0; lane < lanes; ++lane)
      {
        best[node] = std::max(best[node], { chances[node][lane], seeds[first + lane] });
      }
    }
  });

  for (size_t node = 0; node < nodes; ++node)
  {
    seedOf[node] = free.groupOf[node] == Fixed ? seedOf[node] : best[free.groupOf[node]].second;
  }
  return seedOf;
}

/** Spreads the marks' seeds along the paths of least resistance, over the ties that `isOpen(a, b)`. */
template <typename TIsOpen>
std::vector<uint32_t>
NearestSeeds(const std::vector<std::vector<LaplacianSolver::WeightedEdge>> & tiesOf,
             const std::vector<Mark> &                                       marks,
             TIsOpen &&                                                      isOpen)
{
  using Arrival = std::tuple<double, uint32_t, uint32_t>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
  std::vector<uint32_t>                                              seedOf(tiesOf.size());
  std::vector<double>                                                shortest(tiesOf.size(), INFINITY);
  for (const Mark & mark : marks)
  {
    queue.emplace(shortest[mark.node] = 0.0, mark.node, mark.seed);
  }
  while (!queue.empty())
  {
    const auto [distance, node, seed] = queue.top();
    queue.pop();
    if (seedOf[node] != 0)
    {
      continue;
    }
    seedOf[node] = seed;
    for (const LaplacianSolver::WeightedEdge & tie : tiesOf[node])
    {
      if (const double further = distance + 1 / tie.conductance; further < shortest[tie.b] && isOpen(tie.a, tie.b))
      {
        queue.emplace(shortest[tie.b] = further, tie.b, seed);
      }
    }
  }
  return seedOf;
}

/** Puts the seeds into teams, numbered from 1, so that few of one team are neighbours. */
std::map<uint32_t, uint32_t>
TeamsOf(const std::vector<uint32_t> &                      nearest,
        const std::vector<LaplacianSolver::WeightedEdge> & ties,
        const std::vector<Mark> &                          marks)
{
  std::map<uint32_t, std::set<uint32_t>> rivals;
  for (const Mark & mark : marks)
  {
    rivals[mark.seed].insert(nearest[mark.node]);
    rivals[nearest[mark.node]].insert(mark.seed);
  }
  for (const LaplacianSolver::WeightedEdge & tie : ties)
  {
    if (nearest[tie.a] != nearest[tie.b])
    {
      rivals[nearest[tie.a]].insert(nearest[tie.b]);
      rivals[nearest[tie.b]].insert(nearest[tie.a]);
    }
  }
  std::map<uint32_t, uint32_t> teams;
  for (const auto & [seed, others] : rivals)
  {
    std::array<size_t, MostWalks + 1> clashes{};
    for (const uint32_t other : others)
    {
      // A seed with many rivals, such as a background, keeps its team to itself.
      clashes[teams.count(other) > 0 ? teams[other] : 0] += MostWalks + rivals[other].size();
    }
    // Of equally good teams, each seed starts from another.
    std::rotate(clashes.begin() + 1, clashes.begin() + 1 + teams.size() % MostWalks, clashes.end());
    const size_t team =
      (std::min_element(clashes.begin() + 1, clashes.end()) - clashes.begin() - 1 + teams.size()) % MostWalks;
    teams.emplace(seed, 1 + team);
  }
  return teams;
}
} // namespace

std::vector<uint32_t>
WalkToSeeds(size_t                                             nodes,
            const std::vector<LaplacianSolver::WeightedEdge> & ties,
            const std::vector<Mark> &                          marks,
            const Executor &                                   executor,
            const std::function<void()> &                      poll)
{
  std::set<uint32_t> seeds;
  std::for_each(marks.begin(), marks.end(), [&](const Mark & mark) { seeds.insert(mark.seed); });
  if (seeds.size() <= MostWalks)
  {
    return WalkToEach(nodes, ties, marks, executor, poll);
  }

  // A node that a team wins goes to the nearest of its seeds, by a path that stays with the team.
  std::vector<std::vector<LaplacianSolver::WeightedEdge>> tiesOf(nodes);
  for (const LaplacianSolver::WeightedEdge & tie : ties)
  {
    tiesOf[tie.a].push_back(tie);
    tiesOf[tie.b].push_back({ tie.b, tie.a, tie.conductance });
  }
  const std::vector<uint32_t>        nearest = NearestSeeds(tiesOf, marks, [](uint32_t, uint32_t) { return true; });
  const std::map<uint32_t, uint32_t> teams = TeamsOf(nearest, ties, marks);
  std::vector<Mark>                  ofTeams = marks;
  std::for_each(ofTeams.begin(), ofTeams.end(), [&](Mark & mark) { mark.seed = teams.at(mark.seed); });
  const std::vector<uint32_t> winners = WalkToEach(nodes, ties, ofTeams, executor, poll);
  std::vector<uint32_t>       seedOf =
    NearestSeeds(tiesOf, marks, [&](uint32_t a, uint32_t b) { return winners[a] == winners[b]; });
  for (size_t node = 0; node < nodes; ++node)
  {
    seedOf[node] = winners[node] == Mark::Contested ? Mark::Contested
                   : seedOf[node] != 0              ? seedOf[node]
                                                    : nearest[node];
  }
  return seedOf;
}
} // namespace itk::icseg
