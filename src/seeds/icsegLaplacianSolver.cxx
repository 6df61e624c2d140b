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
#include "seeds/icsegLaplacianSolver.h"

#include "graph/icsegMergeEdges.h"
#include "graph/icsegRegionGraph.h"

#include <utility>

namespace itk::icseg
{
namespace
{
using Lane = std::array<double, LaplacianSolver::Lanes>;

/** Enough to rank potentials that differ by more than this, which is all that seeds need. */
constexpr double Tolerance = 2e-4;
constexpr int    MostSteps = 200;

/** A potential that is constant on each group falls short of a smooth one. Up to 2 keeps the cycle positive. */
constexpr double Overcorrection = 1.5;

constexpr uint32_t Ungrouped = UINT32_MAX;

template <typename TOperation>
Lane
EachLane(TOperation && operation)
{
  Lane result;
  for (size_t lane = 0; lane < result.size(); ++lane)
  {
    result[lane] = operation(lane);
  }
  return result;
}

Lane
Ratio(const Lane & above, const Lane & below)
{
  return EachLane([&](size_t lane) { return below[lane] > 0 ? above[lane] / below[lane] : 0.0; });
}
} // namespace

LaplacianSolver::Level::Level(const std::vector<double> & grounding, const std::vector<WeightedEdge> & ties)
  : diagonal(grounding)
  , first(grounding.size() + 1)
  , firstLater(grounding.size())
  , neighbours(2 * ties.size())
{
  for (const WeightedEdge & tie : ties)
  {
    ++first[tie.a + 1];
    ++first[tie.b + 1];
    diagonal[tie.a] += tie.conductance;
    diagonal[tie.b] += tie.conductance;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::copy(first.begin(), first.end() - 1, firstLater.begin());
  std::vector<size_t> last(first.begin() + 1, first.end());
  for (const WeightedEdge & tie : ties)
  {
    const auto [earlier, later] = std::minmax(tie.a, tie.b);
    neighbours[firstLater[later]++] = { earlier, tie.conductance };
    neighbours[--last[earlier]] = { later, tie.conductance };
  }
}

inline Lane
LaplacianSolver::Level::Inflow(size_t begin, size_t end, const Values & potentials) const
{
  Lane sum{};
  for (size_t entry = begin; entry < end; ++entry)
  {
    const Neighbour neighbour = neighbours[entry];
    sum = EachLane([&](size_t lane) { return sum[lane] + neighbour.conductance * potentials[neighbour.node][lane]; });
  }
  return sum;
}

uint32_t
LaplacianSolver::Level::Aggregate()
{
  // A node founds a group with the free neighbours that hold it strongly. Without any, it follows its strongest tie.
  constexpr float        StrongShare = 0.5F;
  std::vector<Neighbour> strongest(size());
  for (uint32_t node = 0; node < size(); ++node)
  {
    strongest[node] = { node, 0.0F };
    for (size_t entry = first[node]; entry < first[node + 1]; ++entry)
    {
      strongest[node] =
        neighbours[entry].conductance > strongest[node].conductance ? neighbours[entry] : strongest[node];
    }
  }
  coarser.assign(size(), Ungrouped);
  uint32_t count = 0;
  for (uint32_t node = 0; node < size(); ++node)
  {
    if (coarser[node] != Ungrouped)
    {
      continue;
    }
    for (size_t entry = first[node]; entry < first[node + 1]; ++entry)
    {
      const auto [other, conductance] = neighbours[entry];
      if (coarser[other] == Ungrouped &&
          conductance >= StrongShare * std::max(strongest[node].conductance, strongest[other].conductance))
      {
        coarser[node] = coarser[other] = count;
      }
    }
    count += coarser[node] != Ungrouped;
  }
  for (uint32_t node = 0; node < size(); ++node)
  {
    if (coarser[node] == Ungrouped)
    {
      uint32_t & followed = coarser[strongest[node].node];
      followed = followed == Ungrouped ? count++ : followed;
      coarser[node] = followed;
    }
  }
  return count;
}

LaplacianSolver::LaplacianSolver(std::vector<double> grounding, std::vector<WeightedEdge> ties)
{
  Scratch<WeightedEdge> scratch;
  for (m_Levels.emplace_back(grounding, ties); !ties.empty(); m_Levels.emplace_back(grounding, ties))
  {
    Level &             level = m_Levels.back();
    const uint32_t      count = level.Aggregate();
    std::vector<double> coarse(count);
    for (size_t node = 0; node < level.size(); ++node)
    {
      coarse[level.coarser[node]] += grounding[node];
    }
    grounding = std::move(coarse);
    MergeEdges(ties, { level.coarser, count }, scratch);
  }
}

void
LaplacianSolver::Cycle(size_t depth, std::vector<Values> & currents, std::vector<Values> & potentials) const
{
  const Level &  level = m_Levels[depth];
  const Values & given = currents[depth];
  Values &       own = potentials[depth];
  const auto     relax = [&](size_t node, size_t end) {
    const Lane   inflow = level.Inflow(level.first[node], end, own);
    const double resistance = 1 / level.diagonal[node];
    own[node] = EachLane([&](size_t lane) { return (given[node][lane] + inflow[lane]) * resistance; });
  };

  // From potentials of 0, only earlier nodes count in the sweep, and only later ones in what it leaves unbalanced.
  own.resize(level.size());
  for (size_t node = 0; node < level.size(); ++node)
  {
    relax(node, level.firstLater[node]);
  }
  if (depth + 1 == m_Levels.size())
  {
    return;
  }
  currents[depth + 1].assign(m_Levels[depth + 1].size(), Lane{});
  for (size_t node = 0; node < level.size(); ++node)
  {
    const Lane unbalanced = level.Inflow(level.firstLater[node], level.first[node + 1], own);
    Lane &     sum = currents[depth + 1][level.coarser[node]];
    sum = EachLane([&](size_t lane) { return sum[lane] + unbalanced[lane]; });
  }
  Cycle(depth + 1, currents, potentials);
  const double factor = depth < 2 ? Overcorrection : 1.0;
  for (size_t node = 0; node < level.size(); ++node)
  {
    const Lane & correction = potentials[depth + 1][level.coarser[node]];
    own[node] = EachLane([&](size_t lane) { return own[node][lane] + factor * correction[lane]; });
  }
  for (size_t node = level.size(); node-- > 0;)
  {
    relax(node, level.first[node + 1]);
  }
}

LaplacianSolver::Values
LaplacianSolver::Solve(Values currents, const std::function<void()> & poll) const
{
  const Level &       level = m_Levels.front();
  std::vector<Values> residuals(m_Levels.size());
  std::vector<Values> corrections(m_Levels.size());
  Values &            residual = residuals.front() = std::move(currents);
  const Values &      correction = corrections.front();
  Values              solution(level.size());
  Values              direction(level.size());
  Values              response(level.size());

  Lane lastEnergy{};
  for (int step = 0; step < MostSteps; ++step)
  {
    poll();
    Cycle(0, residuals, corrections);
    Lane energy{};
    Lane largest{};
    for (size_t node = 0; node < level.size(); ++node)
    {
      energy = EachLane([&](size_t lane) { return energy[lane] + residual[node][lane] * correction[node][lane]; });
      largest = EachLane([&](size_t lane) { return std::max(largest[lane], std::abs(correction[node][lane])); });
    }
    if (*std::max_element(largest.begin(), largest.end()) < Tolerance)
    {
      break;
    }

    const Lane kept = Ratio(energy, std::exchange(lastEnergy, energy));
    for (size_t node = 0; node < level.size(); ++node)
    {
      direction[node] =
        EachLane([&](size_t lane) { return correction[node][lane] + kept[lane] * direction[node][lane]; });
    }
    Lane curvature{};
    for (size_t node = 0; node < level.size(); ++node)
    {
      const Lane inflow = level.Inflow(level.first[node], level.first[node + 1], direction);
      response[node] =
        EachLane([&](size_t lane) { return level.diagonal[node] * direction[node][lane] - inflow[lane]; });
      curvature = EachLane([&](size_t lane) { return curvature[lane] + direction[node][lane] * response[node][lane]; });
    }
    const Lane length = Ratio(energy, curvature);
    for (size_t node = 0; node < level.size(); ++node)
    {
      solution[node] =
        EachLane([&](size_t lane) { return solution[node][lane] + length[lane] * direction[node][lane]; });
      residual[node] =
        EachLane([&](size_t lane) { return residual[node][lane] - length[lane] * response[node][lane]; });
    }
  }
  return solution;
}
} // namespace itk::icseg
