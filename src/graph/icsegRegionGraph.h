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
#ifndef icsegRegionGraph_h
#define icsegRegionGraph_h

#include "icsegExecutor.h"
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

  template <typename TLaw>
  double
  MergeDeviance(const Fit & other, const TLaw & law) const
  {
    return law.SumOverChannels(level, [&](int channel) {
      return law.MergeDeviance(weight, level[channel], other.weight, other.level[channel]);
    });
  }

  void
  Merge(const Fit & other)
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
  Merge(const Region & other, const NoiseLaw & law);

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
  Merge(const Edge & parallel)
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
  Merged(const Grouping & groups, const NoiseLaw & law, const Executor & executor = {}) const &;

  RegionGraph
  Merged(const Grouping & groups, const NoiseLaw & law, const Executor & executor = {}) &&;

  /** The same without edges. */
  RegionGraph
  Pooled(const Grouping & groups, const NoiseLaw & law) const;

  /** Groups the regions that touch and have the same origin. */
  Grouping
  ConnectedOrigins() const;

  /** Groups the regions that have the same origin, whether they touch or not. */
  Grouping
  Origins() const;

  /** Groups the regions that have the same key, in the order of their first. */
  Grouping Alike(uint64_t (*keyOf)(const Region &)) const;
};
} // namespace itk::icseg

#endif
