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
#include "graph/icsegRegionGraph.h"

#include "graph/icsegMergeEdges.h"
#include "support/icsegKeyTable.h"

namespace itk::icseg
{
namespace
{
std::vector<Edge>
EdgesBetween(const Grouping & groups, std::vector<Edge> edges, const Executor & executor)
{
  Scratch<Edge> scratch;
  MergeEdges(edges, groups, scratch, executor);
  if (edges.size() < edges.capacity() / 2) // Otherwise the copy would cost more than it frees.
  {
    edges.shrink_to_fit();
  }
  return edges;
}
} // namespace

void
Region::Merge(const Region & other, const NoiseLaw & law)
{
  if (pixels == 0)
  {
    *this = other;
    return;
  }
  deviance += other.deviance + fit.MergeDeviance(other.fit, law);
  fit.Merge(other.fit);

  const double share = static_cast<double>(other.pixels) / static_cast<double>(pixels + other.pixels);
  mean.ForEach([&](int channel) {
    const double step = other.mean[channel] - mean[channel];
    squares[channel] += other.squares[channel] + static_cast<double>(pixels) * share * step * step;
    mean[channel] += share * step;
  });
  pixels += other.pixels;
  firstPixel = std::min(firstPixel, other.firstPixel);
}

Totals
RegionGraph::Sum() const
{
  Totals totals;
  totals.regions = static_cast<double>(regions.size());
  for (const Region & region : regions)
  {
    totals.logSizes += std::log(static_cast<double>(region.pixels));
    totals.deviance += region.deviance;
  }
  for (const Edge & edge : edges)
  {
    totals.boundary += edge.boundary;
  }
  return totals;
}

RegionGraph
RegionGraph::Merged(const Grouping & groups, const NoiseLaw & law, const Executor & executor) const &
{
  return { Pooled(groups, law).regions, EdgesBetween(groups, edges, executor) };
}

RegionGraph
RegionGraph::Merged(const Grouping & groups, const NoiseLaw & law, const Executor & executor) &&
{
  return { Pooled(groups, law).regions, EdgesBetween(groups, std::move(edges), executor) };
}

RegionGraph
RegionGraph::Pooled(const Grouping & groups, const NoiseLaw & law) const
{
  RegionGraph result{ std::vector<Region>(groups.count), {} };
  for (size_t index = 0; index < regions.size(); ++index)
  {
    result.regions[groups.groupOf[index]].Merge(regions[index], law);
  }
  return result;
}

Grouping
RegionGraph::ConnectedOrigins() const
{
  DisjointSets sets(regions.size());
  for (const Edge & edge : edges)
  {
    if (regions[edge.a].origin == regions[edge.b].origin)
    {
      sets.Merge(edge.a, edge.b);
    }
  }
  return sets.Groups();
}

Grouping
RegionGraph::Origins() const
{
  return Alike([](const Region & region) { return region.origin; });
}

Grouping
RegionGraph::Alike(uint64_t (*keyOf)(const Region &)) const
{
  Grouping groups;
  KeyTable table;
  for (const Region & region : regions)
  {
    groups.groupOf.push_back(table.Insert(keyOf(region), groups.count));
    groups.count = std::max(groups.count, groups.groupOf.back() + 1);
  }
  return groups;
}
} // namespace itk::icseg
