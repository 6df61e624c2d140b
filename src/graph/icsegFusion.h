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
#ifndef icsegFusion_h
#define icsegFusion_h

#include "graph/icsegRegionGraph.h"

namespace itk::icseg
{
/** What fusion needs of a region graph, and no more, since a tile starts with tens of thousands of links. */
struct FusionGraph
{
  struct Link
  {
    uint32_t a;
    uint32_t b;
    float    boundary;

    void
    Merge(const Link & parallel)
    {
      boundary += parallel.boundary;
    }
  };

  FusionGraph() = default;
  explicit FusionGraph(const RegionGraph & graph, const Executor & executor = {});

  std::vector<Fit>  fits;
  std::vector<Link> links;
};

/** Merges neighbours until no pair's added deviance is below the price of the boundary and region that it would save.
 *
 * It works in rounds, under a threshold on that ratio which rises to 1, so the most alike go first. A round takes
 * linear time, ties and hubs included. Two regions that are both `anchored` never merge. */
Grouping
Fuse(FusionGraph       graph,
     const NoiseLaw &  law,
     const Prices &    prices,
     const Executor &  executor = {},
     std::vector<bool> anchored = {});

/** The first rounds of Fuse() only: it merges what costs less than the given share of what it would save. */
Grouping
FuseUpTo(double share, FusionGraph graph, const NoiseLaw & law, const Prices & prices);
} // namespace itk::icseg

#endif
