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
#ifndef icsegParameters_h
#define icsegParameters_h

#include "icsegGrid.h"
#include "itkInformationCriterionEnums.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace itk::icseg
{
using CriterionEnum = InformationCriterionEnums::Criterion;
using ImageModelEnum = InformationCriterionEnums::ImageModel;
using NoiseModelEnum = InformationCriterionEnums::NoiseModel;

enum class Task : uint8_t
{
  Segment,   ///< The whole search for regions.
  Fuse,      ///< Many small pure regions.
  Merge,     ///< The best partition on the greedy merge path from the given labels.
  Compete,   ///< The given labels with their boundaries refined.
  Classify,  ///< Tissue classes.
  Measure,   ///< The connected pieces of the given labels, as they are.
  Average,   ///< One region for each value of the given labels, connected or not.
  Objects,   ///< Boundaries only where the image has an edge.
  Grow,      ///< The given labels are seeds, and each pixel takes the value of one.
  Particles, ///< Roundish things on a background, which is 0.
  Pick,      ///< The thing in each box, and 0 for all else.
  Keep       ///< The given labels as they are, with 0 for none.
};

/** What Task::Pick is asked for. */
struct Prompts
{
  std::vector<Box>         boxes;
  std::vector<Coordinates> inside;
  std::vector<Coordinates> outside;
  Coordinates              start{}; ///< The index that they give the image's first pixel.
};

/** Every parameter with its default. The filters, Python and the command all take their defaults from here. */
struct Parameters
{
  CriterionEnum  criterion{ CriterionEnum::MDL };
  ImageModelEnum imageModel{ ImageModelEnum::Scan };
  NoiseModelEnum noiseModel{ NoiseModelEnum::Gaussian };
  double         noiseStandardDeviation{ 0.0 }; ///< 0: estimate it.
  double         penaltyWeight{ 1.0 };
  unsigned int   numberOfInitialBlocks{ 0 }; ///< 0: start from the given labels, or else from fusion.
  bool           refineBoundaries{ true };
  uint64_t       targetNumberOfRegions{ 0 };   ///< 0: the criterion chooses.
  uint64_t       maximumNumberOfRegions{ 0 };  ///< 0: no bound.
  unsigned int   numberOfClasses{ 0 };         ///< 0: find it.
  unsigned int   numberOfStreamDivisions{ 0 }; ///< 0: chosen from the size.
  double         objectPenaltyWeight{ 1.0 };
  bool           biasCorrection{ false };
  double         ignoredValue{ NAN }; ///< Not a number: none.
  bool           darkParticles{ false };
  double         diameter{ 0.0 }; ///< 0: find it.
  double         minimumDiameter{ 0.0 };
  bool           dropBorder{ false };
  Prompts        prompts{}; ///< Each route has methods of its own for these, so ForEachParameter() leaves them out.
};

/** Like ==, but an unset ignored value equals itself. */
template <typename T>
bool
AreSame(T a, T b)
{
  if constexpr (std::is_floating_point_v<T>)
  {
    return a == b || (std::isnan(a) && std::isnan(b));
  }
  return a == b;
}

/** How a parameter appears to users. The command's flags, and Python's accessors, keywords and stubs, follow from it.
 */
struct ParameterDescription
{
  const char *      name;        ///< As in the filters' Set and Get methods.
  const char *      flag;        ///< Without its dashes. That of a switch turns the default around.
  const char *      placeholder; ///< What stands for a number in the help.
  const char *      help;
  std::vector<Task> tasks;         ///< Those that heed it.
  bool              isRevisable{}; ///< A result can follow a change of it without a new search.

  bool
  IsHeededBy(Task task) const
  {
    return std::find(tasks.begin(), tasks.end(), task) != tasks.end();
  }
};

/** Calls `visit(member, description)` for each member of Parameters. */
template <typename TVisitor>
void
ForEachParameter(TVisitor && visit)
{
  using P = Parameters;
  using D = ParameterDescription;
  const std::vector modelled{ Task::Segment,  Task::Fuse,    Task::Merge,   Task::Compete,
                              Task::Classify, Task::Measure, Task::Objects, Task::Grow };
  const std::vector onMergePath{ Task::Segment, Task::Merge };
  std::vector       all = modelled;
  all.insert(all.end(), { Task::Average, Task::Particles, Task::Pick, Task::Keep });
  const std::vector particles{ Task::Particles };

  visit(&P::criterion, D{ "Criterion", "criterion", "", "What to minimise", modelled });
  visit(&P::imageModel, D{ "ImageModel", "model", "", "Allow for blur and correlated noise, or not", modelled });
  visit(&P::noiseModel, D{ "NoiseModel", "noise", "", "The law of the noise", modelled });
  visit(&P::noiseStandardDeviation,
        D{ "NoiseStandardDeviation", "sigma", "S", "The noise's standard deviation, if it is known", modelled });
  visit(&P::penaltyWeight,
        D{ "PenaltyWeight", "penalty-weight", "W", "More than 1 gives fewer regions, and less gives more", modelled });
  visit(
    &P::biasCorrection,
    D{ "BiasCorrection", "bias-correct", "", "Estimate a smooth gain for each channel, and divide it out", modelled });
  visit(&P::numberOfInitialBlocks,
        D{ "NumberOfInitialBlocks",
           "initial-blocks",
           "K",
           "Start from this many blocks along each axis",
           { Task::Segment } });
  visit(&P::refineBoundaries,
        D{ "RefineBoundaries",
           "no-refine",
           "",
           "Switches between moving boundaries, the default, and only merging",
           { Task::Segment } });
  visit(&P::targetNumberOfRegions,
        D{ "TargetNumberOfRegions", "regions", "M", "Make exactly this many regions", onMergePath });
  visit(&P::maximumNumberOfRegions,
        D{ "MaximumNumberOfRegions", "max-regions", "M", "Make at most this many regions", onMergePath });
  visit(&P::numberOfClasses,
        D{ "NumberOfClasses", "classes", "K", "The number of tissue classes", { Task::Classify } });
  visit(&P::objectPenaltyWeight,
        D{ "ObjectPenaltyWeight",
           "object-weight",
           "W",
           "More than 1 gives fewer objects, and less gives more",
           { Task::Objects },
           true });
  visit(&P::darkParticles,
        D{ "DarkParticles", "dark", "", "The particles are darker than their background", particles });
  visit(&P::diameter,
        D{ "Diameter", "diameter", "D", "Their usual diameter, in the spacing's unit, if it is known", particles });
  visit(
    &P::minimumDiameter,
    D{ "MinimumDiameter", "min-diameter", "D", "Drop those whose disc or ball of equal size is narrower", particles });
  visit(&P::dropBorder, D{ "DropBorder", "drop-border", "", "Drop those that touch the edge of the image", particles });
  visit(&P::ignoredValue,
        D{ "IgnoredValue", "ignore-value", "V", "Leave out the pixels of this value, as a mask would", all });
  visit(
    &P::numberOfStreamDivisions,
    D{ "NumberOfStreamDivisions", "stream-divisions", "N", "Read in this many pieces (default from the size)", all });
}

/** The words that stand for an enum's values in flags, keywords and reports, in the order of the values. */
std::vector<std::string> ChoicesOf(CriterionEnum);
std::vector<std::string> ChoicesOf(ImageModelEnum);
std::vector<std::string> ChoicesOf(NoiseModelEnum);

template <typename TEnum>
std::string
NameOf(TEnum value)
{
  return ChoicesOf(value).at(static_cast<size_t>(value));
}

/** What a task's labels are called in the report. */
std::string
NameOfLabels(Task task);

/** The most tissue classes that can be asked for or found. */
constexpr unsigned int MaximumNumberOfClasses = 255;

constexpr int MaximumNumberOfChannels = 64;
} // namespace itk::icseg

#endif
