#ifndef icsegRegionGraph_h
#define icsegRegionGraph_h

#include "model/icsegCriterion.h"
#include "model/icsegNoiseLaw.h"
#include "support/icsegDisjointSets.h"

namespace itk::icseg
{
/** All that merging needs of a set of pixels. */
struct Fit
{
  double     weight{};
  PerChannel level; ///< The weighted mean of each statistic.

  double
  MergeDeviance(const Fit & other, const NoiseLaw & law) const
  {
    return level.Sum(
      [&](int channel) { return law.MergeDeviance(weight, level[channel], other.weight, other.level[channel]); });
  }

  void
  Absorb(const Fit & other)
  {
    weight += other.weight;
    const double share = other.weight / weight;
    level.ForEach([&](int channel) { level[channel] += share * (other.level[channel] - level[channel]); });
  }
};

/** Sums are kept about the mean, since raw squares cancel at large offsets. */
struct Region
{
  Fit        fit;
  double     deviance{};
  uint64_t   pixels{};
  PerChannel mean;                     ///< Of the values, unweighted, as reported.
  PerChannel squares;                  ///< Likewise.
  uint64_t   firstPixel{ UINT64_MAX }; ///< In the raster order of the image.
  uint64_t   origin{}; ///< The label that the last sweep left on these pixels. In a merged region, on the first part.

  void
  Absorb(const Region & other, const NoiseLaw & law);

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(fit.weight, fit.level, deviance, pixels, mean, squares, firstPixel, origin);
  }
};

struct Edge
{
  uint32_t a{};
  uint32_t b{};
  uint64_t faces{};
  double   boundary{}; ///< The faces, each counted by its weight.

  void
  Absorb(const Edge & parallel)
  {
    faces += parallel.faces;
    boundary += parallel.boundary;
  }
};

/** Regions, with one edge for each pair that touches. */
struct RegionGraph
{
  std::vector<Region> regions;
  std::vector<Edge>   edges;

  Totals
  Sum() const;

  /** The graph with each group made one region. */
  RegionGraph
  Contracted(const Grouping & groups, const NoiseLaw & law) const;

  /** Groups the regions that touch and have the same origin. */
  Grouping
  ConnectedOrigins() const;

  /** Groups the regions that have the same origin, whether they touch or not. */
  Grouping
  Origins() const;
};

/** Renames the ends of each edge, drops those inside a group, and adds up those that have become parallel.
 * Their number must fit 32 bits. */
template <typename TEdge>
void
ContractEdges(std::vector<TEdge> & edges, const Grouping & groups, std::vector<TEdge> & scratch)
{
  // A counting sort by the lower end brings parallel edges into one bucket, where an array can find them.
  std::vector<uint32_t> position(size_t{ groups.count } + 1);
  uint32_t              kept = 0;
  for (TEdge edge : edges)
  {
    const auto [a, b] = Ordered(groups.groupOf[edge.a], groups.groupOf[edge.b]);
    edges[kept] = std::move(edge);
    edges[kept].a = a;
    edges[kept].b = b;
    kept += a != b;
  }
  for (size_t index = 0; index < kept; ++index)
  {
    ++position[edges[index].a + 1];
  }
  std::partial_sum(position.begin(), position.end(), position.begin());
  scratch.resize(kept);
  for (size_t index = 0; index < kept; ++index)
  {
    scratch[position[edges[index].a]++] = edges[index];
  }

  // Each edge is written as a new one, and added to its parallel or else to a spare place. So no branch is needed.
  std::vector<uint32_t> & afterLatestTo = position;
  std::fill(afterLatestTo.begin(), afterLatestTo.end(), 0);
  edges.resize(std::max(edges.size(), size_t{ kept } + 1));
  kept = 0;
  uint32_t bucket = 0;
  uint32_t bucketEnd = 0;
  for (const TEdge & edge : scratch)
  {
    bucket += (kept - bucket) & -uint32_t{ std::exchange(bucketEnd, edge.a) != edge.a };
    uint32_t & afterLatest = afterLatestTo[edge.b];
    const bool isNew = afterLatest <= bucket;
    edges[kept] = edge;
    kept += isNew;
    afterLatest += (kept - afterLatest) & -uint32_t{ isNew };
    edges[afterLatest - !isNew].Absorb(edge);
  }
  edges.resize(kept);
}
} // namespace itk::icseg

#endif
