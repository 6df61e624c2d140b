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
#ifndef icsegTask_h
#define icsegTask_h

#include "icsegParameters.h"

#include <memory>

namespace itk::icseg
{
/** What the engine can be asked to do. */
enum class Task : uint8_t
{
  Regions,     ///< The whole search for regions.
  Fusion,      ///< Many small pure regions.
  Merging,     ///< The best partition on the greedy merge path from the given labels.
  Competition, ///< The given labels with their boundaries refined.
  Evaluation,  ///< The criterion of the given labels' connected components.
  Classes,     ///< Tissue classes.
  Objects,     ///< Boundaries only where the image has an edge.
  Seeds,       ///< Each pixel takes the value of the seed that a random walker meets first.
  Boxes,       ///< The thing in each box or at some points, and 0 for all else.
  Particles,   ///< Roundish things on a background, which is 0.
  Means,       ///< One region for each value of the given labels, connected or not.
  GivenLabels  ///< The given labels as they are, with 0 for none.
};

/** What a task takes besides the image and its mask. */
enum class Guidance : uint8_t
{
  None,
  InitialLabels, ///< They are optional.
  Labels,
  Seeds,  ///< Other seeds need no new search.
  Prompts ///< Only their surroundings are read, so no cluster is used. Other prompts need no new search.
};

class Method;

/** All that the filters, the commands, the module for 3D Slicer and Python need to know of a task. */
struct TaskTraits
{
  bool
  Heeds(const ParameterDescription & parameter) const
  {
    return parameter.group == ParameterGroup::Reading ||
           std::find(groups.begin(), groups.end(), parameter.group) != groups.end();
  }

  /** What messages call the image of labels that it is given. */
  std::string
  NameOfLabelImage() const
  {
    return guidance == Guidance::Seeds           ? "seed image"
           : guidance == Guidance::InitialLabels ? "initial label image"
                                                 : "label image";
  }

  Task                          task;
  const char *                  name;     ///< That of the enumerator.
  const char *                  flag;     ///< What chooses it in the commands, without its dashes. It may be empty.
  const char *                  labels;   ///< What the report calls its labels.
  const char *                  singular; ///< What messages call one of them.
  const char *                  plural;
  Guidance                      guidance;
  std::vector<ParameterGroup>   groups;
  std::shared_ptr<const Method> method;
  bool                          paintsMeans{}; ///< Its filter puts out each label's mean in place of the label.
};

/** In the order of the enumerators. */
const std::vector<TaskTraits> &
AllTasks();

inline const TaskTraits &
TraitsOf(Task task)
{
  return AllTasks().at(static_cast<size_t>(task));
}
} // namespace itk::icseg

#endif
