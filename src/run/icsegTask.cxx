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
#include "icsegTask.h"

#include "boxes/icsegBoxes.h"
#include "classes/icsegClasses.h"
#include "measures/icsegGivenLabels.h"
#include "objects/icsegObjects.h"
#include "particles/icsegParticles.h"
#include "regions/icsegRegions.h"
#include "seeds/icsegSeeds.h"

namespace itk::icseg
{
const std::vector<TaskTraits> &
AllTasks()
{
  using G = ParameterGroup;
  using std::make_shared;
  // clang-format off
  static const std::vector<TaskTraits> tasks{
    { Task::Regions, "Regions", "", "regions", "region", "regions", Guidance::InitialLabels,
      { G::Model, G::Search, G::MergePath }, make_shared<RegionsMethod>(&Search::Segment) },
    { Task::Fusion, "Fusion", "", "regions", "region", "regions", Guidance::None,
      { G::Model }, make_shared<RegionsMethod>(&Search::FusePixels) },
    { Task::Merging, "Merging", "", "regions", "region", "regions", Guidance::Labels,
      { G::Model, G::MergePath }, make_shared<RegionsMethod>(&Search::MergeLabels) },
    { Task::Competition, "Competition", "", "regions", "region", "regions", Guidance::Labels,
      { G::Model }, make_shared<RegionsMethod>(&Search::RefineLabels) },
    { Task::Evaluation, "Evaluation", "", "regions", "region", "regions", Guidance::Labels,
      { G::Model }, make_shared<RegionsMethod>(&Search::GivenRegions) },
    { Task::Classes, "Classes", "classes", "classes", "class", "classes", Guidance::None,
      { G::Model, G::Classes }, make_shared<ClassesMethod>() },
    { Task::Objects, "Objects", "objects", "objects", "object", "objects", Guidance::None,
      { G::Model, G::Objects }, make_shared<ObjectsMethod>() },
    { Task::Seeds, "Seeds", "seeds", "seeds", "seeded label", "seeded labels", Guidance::Seeds,
      { G::Model }, make_shared<SeedsMethod>() },
    { Task::Boxes, "Boxes", "box", "boxes", "thing", "things", Guidance::Prompts,
      { G::Boxes }, make_shared<BoxesMethod>() },
    { Task::Particles, "Particles", "particles", "particles", "particle", "particles", Guidance::None,
      { G::Particles }, make_shared<ParticlesMethod>() },
    { Task::Means, "Means", "", "regions", "region", "regions", Guidance::Labels,
      {}, make_shared<MeansMethod>(), true },
    { Task::GivenLabels, "GivenLabels", "labels", "given", "label", "labels", Guidance::Labels,
      {}, make_shared<GivenLabelsMethod>() }
  };
  // clang-format on
  return tasks;
}
} // namespace itk::icseg
