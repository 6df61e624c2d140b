#include "icsegRegionGraph.h"

#include "icsegKeyTable.h"

namespace itk::icseg
{
void
Region::Absorb(const Region & other, const NoiseLaw & law)
{
  if (pixels == 0)
  {
    *this = other;
    return;
  }
  deviance += other.deviance + fit.MergeDeviance(other.fit, law);
  fit.Absorb(other.fit);

  const double share = static_cast<double>(other.pixels) / static_cast<double>(pixels + other.pixels);
  const double step = other.mean - mean;
  squares += other.squares + static_cast<double>(pixels) * share * step * step;
  mean += share * step;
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
RegionGraph::Contracted(const Grouping & groups, const NoiseLaw & law) const
{
  RegionGraph result{ std::vector<Region>(groups.count), edges };
  for (size_t index = 0; index < regions.size(); ++index)
  {
    result.regions[groups.groupOf[index]].Absorb(regions[index], law);
  }
  std::vector<Edge> scratch;
  ContractEdges(result.edges, groups, scratch);
  result.edges.shrink_to_fit();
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
      sets.Unite(edge.a, edge.b);
    }
  }
  return sets.Groups();
}

Grouping
RegionGraph::Origins() const
{
  Grouping groups;
  KeyTable table;
  for (const Region & region : regions)
  {
    groups.groupOf.push_back(table.Insert(region.origin, groups.count));
    groups.count = std::max(groups.count, groups.groupOf.back() + 1);
  }
  return groups;
}

void
ContractEdges(std::vector<Edge> & edges, const Grouping & groups, std::vector<Edge> & scratch)
{
  // A counting sort by the lower end brings parallel edges into one bucket, where an array can find them.
  std::vector<size_t> position(size_t{ groups.count } + 1);
  size_t              kept = 0;
  for (const Edge & edge : edges)
  {
    const uint32_t a = groups.groupOf[edge.a];
    const uint32_t b = groups.groupOf[edge.b];
    const uint32_t lower = std::min(a, b);
    edges[kept] = { lower, std::max(a, b), edge.faces, edge.boundary };
    kept += a != b;
    position[lower + 1] += a != b;
  }
  std::partial_sum(position.begin(), position.end(), position.begin());
  scratch.resize(kept);
  for (size_t index = 0; index < kept; ++index)
  {
    scratch[position[edges[index].a]++] = edges[index];
  }

  std::vector<size_t> & latestEdgeTo = position;
  std::fill(latestEdgeTo.begin(), latestEdgeTo.end(), SIZE_MAX);
  kept = 0;
  for (const Edge & edge : scratch)
  {
    size_t & latest = latestEdgeTo[edge.b];
    if (latest != SIZE_MAX && edges[latest].a == edge.a)
    {
      edges[latest].faces += edge.faces;
      edges[latest].boundary += edge.boundary;
    }
    else
    {
      latest = kept++;
      edges[latest] = edge;
    }
  }
  edges.resize(kept);
}
} // namespace itk::icseg
