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
#ifndef icsegSearch_h
#define icsegSearch_h

#include "passes/icsegLabelReading.h"
#include "regions/icsegGreedyMerge.h"
#include "regions/icsegIteration.h"
#include "regions/icsegStarts.h"

namespace itk::icseg
{
/** Puts the steps in order: fuse, then refine, split and merge in turn, then choose on the merge path. */
class Search
{
public:
  Search(PassRunner &       runner,
         const ImageModel & model,
         const Criterion &  criterion,
         const Parameters & parameters,
         bool               hasLabels);

  Partition
  Segment();

  /** Regions that are good enough to make objects from, which move their boundaries again. */
  Partition
  RoughRegions();

  /** Many small pure regions. */
  Partition
  FusePixels();

  /** The best partition on the merge path from the given labels. */
  Partition
  MergeLabels();

  /** The given labels with their boundaries refined. No two of them are merged. */
  Partition
  RefineLabels();

  /** The connected pieces of the given labels. */
  Partition
  GivenRegions()
  {
    return ReadLabels(m_Runner).Connected(m_Model.law, m_Executor);
  }

  /** What proposes boundaries: MDL, at a lower weight if BIC or AIC is to choose. */
  Criterion
  Proposer() const;

  /** A partition with at least `count` regions, or with one for each pixel, made by cutting with a grid. */
  Partition
  CutIntoAtLeast(Partition partition, uint64_t count);

  /** The path on which the last choice was made. */
  const std::vector<PathStep> &
  GetPath() const
  {
    return m_Path;
  }

private:
  bool
  HasGivenStart() const
  {
    return m_HasLabels || m_Parameters.numberOfInitialBlocks > 0;
  }

  Partition
  Start();

  Partition
  FuseAcrossSeams();

  Prices
  FusionPrices() const;

  /** Lowers `goal`, which must be MDL at some weight, until a sweep gains little. */
  Partition
  Improve(Partition partition, const Criterion & goal);

  /** The same without merging first, and with a bound on the sweeps. */
  Partition
  Sweep(Partition partition, const Criterion & goal, int sweeps);

  /** A partition with at least the target number of regions. */
  Partition
  Subdivide(Partition partition);

  /** The best partition on the merge path that has an allowed number of regions. */
  Partition
  Choose(const Partition & candidates);

  Partition
  Grouped(Partition && partition, const Grouping & groups) const;

  Partition
  Fused(Partition partition, const Prices & prices) const;

  /** Merges the pieces of each region again, except where they are better apart. */
  Partition
  Regrouped(Partition pieces, const Prices & prices) const;

  MergePath
  PathFrom(const Partition & partition,
           const Criterion & criterion,
           size_t            exactNeighbours,
           Tail              tail = Tail::Careful) const;

  PassRunner &          m_Runner;
  const Executor &      m_Executor;
  ImageModel            m_Model;
  Criterion             m_Criterion;
  Parameters            m_Parameters;
  bool                  m_HasLabels;
  std::vector<PathStep> m_Path;
};
} // namespace itk::icseg

#endif
