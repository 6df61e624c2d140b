#include "graph/icsegRandomWalk.h"

#include "icsegShare.h"
#include "support/icsegDisjointSets.h"

#include <thread>

namespace itk::icseg
{
namespace
{
constexpr uint32_t Fixed = UINT32_MAX;

/** Numbers the unmarked nodes that some mark can reach. The others are Fixed. */
Grouping
FreeNodes(const std::vector<uint32_t> & seedOf, const std::vector<Network::Tie> & ties, const std::vector<Mark> & marks)
{
  DisjointSets islands(seedOf.size());
  for (const Network::Tie & tie : ties)
  {
    islands.Unite(tie.a, tie.b);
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
} // namespace

std::vector<uint32_t>
WalkToSeeds(size_t                            nodes,
            const std::vector<Network::Tie> & ties,
            const std::vector<Mark> &         marks,
            const Executor &                  executor,
            const std::function<void()> &     poll)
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
  const Grouping            free = FreeNodes(seedOf, ties, marks);
  std::vector<double>       grounding(free.count);
  std::vector<Network::Tie> freeTies;
  std::vector<Network::Tie> feeders;
  freeTies.reserve(ties.size());
  for (const Network::Tie & tie : ties)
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
  const Network network(std::move(grounding), std::move(freeTies));

  std::vector<std::pair<double, uint32_t>> best(free.count, { -1.0, 0 });
  std::mutex                               mutex;
  const auto                               pollIfAllowed = [&, callingThread = std::this_thread::get_id()] {
    if (std::this_thread::get_id() == callingThread)
    {
      poll();
    }
  };
  Share(executor, (seeds.size() + Network::Lanes - 1) / Network::Lanes, [&](size_t batch) {
    const size_t    first = batch * Network::Lanes;
    const size_t    lanes = std::min(Network::Lanes, seeds.size() - first);
    Network::Values shares(nodes);
    for (const Mark & mark : marks)
    {
      for (size_t lane = 0; lane < lanes; ++lane)
      {
        shares[mark.node][lane] +=
          mark.seed == seeds[first + lane] ? static_cast<float>(mark.pixels) / markedPixels[mark.node] : 0.0;
      }
    }
    Network::Values currents(free.count);
    for (const Network::Tie & feeder : feeders)
    {
      for (size_t lane = 0; lane < lanes; ++lane)
      {
        currents[feeder.b][lane] += feeder.conductance * shares[feeder.a][lane];
      }
    }
    shares = {};
    const Network::Values chances = network.Solve(std::move(currents), pollIfAllowed);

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
} // namespace itk::icseg
