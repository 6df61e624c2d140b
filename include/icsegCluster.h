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
#ifndef icsegCluster_h
#define icsegCluster_h

#include "icsegReport.h"

#include <string_view>

namespace itk::icseg
{
/** What a worker must be given to know the labels in some part of the image. */
struct Excerpt
{
  std::string         message;
  std::vector<size_t> columns; ///< Those whose runs it needs, from the pass that made the labels.
};

/** One pass, as tasks that do not depend on each other. Each is a call of WorkOnColumn(), and may be repeated. */
struct PassPlan
{
  struct Column
  {
    Box     footprint; ///< The pixels that it reads.
    Excerpt excerpt;
  };

  std::string           order; ///< The same for all.
  std::vector<Column>   columns;
  std::shared_ptr<void> earlierRuns; ///< The runs or notes of an earlier PassResult, or null.
};

struct PassResult
{
  std::vector<std::string> graphs; ///< One for each column.
  std::shared_ptr<void>    runs;   ///< Whatever keeps the columns' runs on the workers, and finds them again.
  std::shared_ptr<void>    notes;  ///< The same for their notes.
};

/** How the caller lends the engine other processes. They do not affect the result. */
struct Cluster
{
  unsigned int numberOfWorkers{ 1 };

  /** Should often call `advance` with the share of the pass that is done. That may throw. */
  std::function<PassResult(const PassPlan & plan, const std::function<void(double)> & advance)> pass;
};

/** As Run(), but no pixel and no run passes through this process. The result has its summary, and is painted in parts.
 * Task::Boxes reads too little to be worth a cluster, and is refused.
 */
Segmentation
RunOnCluster(Task               task,
             const Grid &       grid,
             bool               hasLabels,
             const Parameters & parameters,
             const Cluster &    cluster,
             const Executor &   executor = {});

/** As Measure(), with the cluster's images. */
std::vector<TableColumn>
MeasureOnCluster(const Segmentation & labels,
                 const Geometry &     geometry,
                 const Parameters &   parameters,
                 const Cluster &      cluster,
                 const Executor &     executor = {},
                 MeasureSet           columns = MeasureSet::Full);

struct ColumnResult
{
  std::string graph; ///< For the client.
  std::string runs;  ///< For later tasks.
  std::string notes; ///< For one later pass, which takes them in place of the runs.
};

/** The sources cover the column's footprint, and are asked for `slicesPerPiece` slices at a time. */
ColumnResult
WorkOnColumn(std::string_view                      pass,
             std::string_view                      excerpt,
             const std::vector<std::string_view> & earlierRuns,
             const Inputs &                        inputs,
             int64_t                               slicesPerPiece,
             const Executor &                      executor = {});

/** What all parts of a cluster's result share. */
std::string
Describe(const Segmentation & segmentation);

/** The runs that excerpts of it refer to. */
std::shared_ptr<void>
RunsOf(const Segmentation & segmentation);

Excerpt
ExcerptOf(const Segmentation & segmentation, const Box & box);

/** On a worker: a result that can paint within the excerpt's box. */
Segmentation
Restore(std::string_view description, std::string_view excerpt, const std::vector<std::string_view> & runs);
} // namespace itk::icseg

#endif
