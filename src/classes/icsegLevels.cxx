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
#include "classes/icsegLevels.h"

#include "graph/icsegMergeEdges.h"
#include "regions/icsegGreedyMerge.h"
#include "support/icsegBits.h"

namespace itk::icseg
{
namespace
{
/** Merges the classes of adjacent levels, those that add the least deviance first (Ward's method). */
MergePath
MergeLevels(const RegionGraph & graph, const NoiseLaw & law)
{
  // Neighbours along any one channel may merge. In a single channel, no other pair could be the best.
  RegionGraph    chain{ graph.regions, {} };
  const Grouping apart = Grouping::Apart(graph.regions.size());
  graph.regions.front().fit.level.ForEach([&](int channel) {
    std::vector<uint32_t> byLevel = apart.groupOf;
    std::stable_sort(byLevel.begin(), byLevel.end(), [&](uint32_t a, uint32_t b) {
      return graph.regions[a].fit.level[channel] < graph.regions[b].fit.level[channel];
    });
    for (size_t index = 1; index < byLevel.size(); ++index)
    {
      chain.edges.push_back({ byLevel[index - 1], byLevel[index], 0, 0.0 });
    }
  });
  Scratch<Edge> scratch;
  MergeEdges(chain.edges, apart, scratch);
  const Criterion devianceAlone{ CriterionEnum::AIC, 1.0, 0.0, 1.0 };
  return MergeGreedily(chain, law, devianceAlone, ExactNeighbours, [] {});
}

/** For each pair of classes, the step of a path at which they become one. */
class JoiningSteps
{
public:
  explicit JoiningSteps(const MergePath & path)
    : m_Classes(path.steps.front().regions)
    , m_Steps(m_Classes * m_Classes)
  {
    std::vector<std::vector<uint32_t>> members;
    for (uint32_t kind = 0; kind < m_Classes; ++kind)
    {
      members.push_back({ kind });
    }
    DisjointSets merged(m_Classes);
    for (uint32_t step = 1; step < path.steps.size(); ++step)
    {
      const auto [lower, higher] =
        Ordered(merged.Find(path.merges[step - 1].first), merged.Find(path.merges[step - 1].second));
      for (const uint32_t a : members[lower])
      {
        for (const uint32_t b : members[higher])
        {
          m_Steps[a * m_Classes + b] = m_Steps[b * m_Classes + a] = step;
        }
      }
      members[lower].insert(members[lower].end(), members[higher].begin(), members[higher].end());
      merged.Merge(lower, higher);
    }
  }

  uint32_t
  operator()(uint32_t a, uint32_t b) const
  {
    return m_Steps[a * m_Classes + b];
  }

private:
  size_t                m_Classes;
  std::vector<uint32_t> m_Steps;
};

struct Outline
{
  uint64_t connectedPieces{};
  double   boundary{};
};

/** What is left of the regions' boundaries at each step of a path of merged classes. */
std::vector<Outline>
OutlinesAlong(const MergePath & path, const RegionGraph & graph, const Grouping & finest)
{
  const JoiningSteps                                      stepOf(path);
  std::vector<Outline>                                    outlines(path.steps.size());
  std::vector<std::vector<std::pair<uint32_t, uint32_t>>> dissolved(path.steps.size());
  for (const Edge & edge : graph.edges)
  {
    const uint32_t step = stepOf(finest.groupOf[edge.a], finest.groupOf[edge.b]);
    dissolved[step].emplace_back(edge.a, edge.b);
    outlines[step].boundary += edge.boundary;
  }

  double remaining = 0.0;
  for (size_t step = outlines.size(); step-- > 0;)
  {
    remaining += std::exchange(outlines[step].boundary, remaining);
  }
  DisjointSets connected(graph.regions.size());
  uint64_t     count = graph.regions.size();
  for (size_t step = 0; step < outlines.size(); ++step)
  {
    for (const auto & [a, b] : dissolved[step])
    {
      count -= connected.Find(a) != connected.Find(b);
      connected.Merge(a, b);
    }
    outlines[step].connectedPieces = count;
  }
  return outlines;
}
} // namespace

Grouping
SliceLevels(const RegionGraph & graph, const NoiseLaw & law)
{
  // Small regions of whole numbers share few levels. Those would merge first, and are far quicker to look up.
  Grouping slices;
  if (graph.regions.front().fit.level.size() == 1)
  {
    slices = graph.Alike([](const Region & region) { return KeyOf(region.fit.level[0]); });
  }
  if (slices.count < MaximumNumberOfClasses)
  {
    slices = Grouping::Apart(graph.regions.size());
  }
  const size_t merges = slices.count - std::min<size_t>(slices.count, MaximumNumberOfClasses);
  slices.Regroup(MergeLevels(graph.Pooled(slices, law), law).After(merges));
  return slices;
}

Grouping
SortSlices(const RegionGraph & slices, size_t count, const NoiseLaw & law)
{
  constexpr int MostRounds = 100;
  const size_t  size = slices.regions.size();
  Grouping      classes = MergeLevels(slices, law).After(size - std::min(size, count));
  for (int round = 0; round < MostRounds; ++round)
  {
    const std::vector<Region> levels = slices.Pooled(classes, law).regions;
    RegionGraph               moved{ slices.regions, {} };
    for (Region & slice : moved.regions)
    {
      const auto misfit = [&](const Region & kind) {
        return slice.fit.level.Sum(
          [&](int channel) { return law.Deviance(slice.fit.level[channel], kind.fit.level[channel]); });
      };
      slice.origin = std::min_element(levels.begin(),
                                      levels.end(),
                                      [&](const Region & a, const Region & b) { return misfit(a) < misfit(b); }) -
                     levels.begin();
    }
    Grouping next = moved.Origins();
    if (next.count < classes.count || next.groupOf == classes.groupOf)
    {
      break;
    }
    classes = std::move(next);
  }
  return classes;
}

size_t
CountSpreads(const RegionGraph & slices, const NoiseLaw & law, double leastSpread)
{
  // Levels that differ by a small share of the whole image's spread are alike too, however little noise there is.
  constexpr double ShareOfWhole = 0.03;
  constexpr double PriceOfClass = 0.02;
  const MergePath  path = MergeLevels(slices, law);
  const Region     whole = slices.Pooled(path.After(path.merges.size()), law).regions.front();
  const auto       varianceOf = [](const Region & kind) { return 2 * kind.deviance / kind.fit.weight; };
  const double     least = leastSpread * leastSpread + ShareOfWhole * ShareOfWhole * varianceOf(whole);

  struct Node
  {
    Region pooled;
    double length; ///< That of its briefest description, which has so many classes.
    size_t count;
  };
  const auto asOneClass = [&](const Region & kind) {
    const double share = kind.fit.weight / whole.fit.weight;
    return Node{ kind, PriceOfClass + share * (std::log(varianceOf(kind) + least) / 2 - std::log(share)), 1 };
  };
  std::vector<Node> nodes;
  std::transform(slices.regions.begin(), slices.regions.end(), std::back_inserter(nodes), asOneClass);
  DisjointSets merged(nodes.size());
  for (const auto & [first, second] : path.merges)
  {
    const auto [lower, higher] = Ordered(merged.Find(first), merged.Find(second));
    merged.Merge(lower, higher);
    Node & node = nodes[lower];
    node.pooled.Merge(nodes[higher].pooled, law);
    node.length += nodes[higher].length;
    node.count += nodes[higher].count;
    if (Node one = asOneClass(node.pooled); one.length <= node.length)
    {
      node = std::move(one);
    }
  }
  return nodes.front().count;
}

Grouping
ChooseCount(const RegionGraph & regions, Grouping finest, const NoiseLaw & law, const Criterion & criterion)
{
  const RegionGraph          classes = regions.Pooled(finest, law);
  const MergePath            path = MergeLevels(classes, law);
  const std::vector<Outline> outlines = OutlinesAlong(path, regions, finest);
  std::vector<double>        values;
  for (size_t step = 0; step < path.steps.size(); ++step)
  {
    Totals totals = classes.Pooled(path.After(step), law).Sum();
    totals.boundary = outlines[step].boundary;
    values.push_back(criterion.EvaluateClasses(totals, outlines[step].connectedPieces).Sum());
  }
  finest.Regroup(path.After(values.rend() - std::min_element(values.rbegin(), values.rend()) - 1));
  return finest;
}
} // namespace itk::icseg
