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
using ShadingEnum = InformationCriterionEnums::Shading;

/** What Task::Boxes is asked for. */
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
  NoiseModelEnum noiseModel{ NoiseModelEnum::Automatic };
  ShadingEnum    shading{ ShadingEnum::Automatic };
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
  bool           followThroughSlices{ false };
  bool           darkParticles{ false }; ///< With neither this nor the next, the sign is found.
  bool           brightParticles{ false };
  double         diameter{ 0.0 }; ///< 0: find it.
  double         minimumDiameter{ 0.0 };
  bool           dropBorder{ false };
  bool           dropSides{ false };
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

/** A task heeds all parameters of a group, or none. */
enum class ParameterGroup : uint8_t
{
  Reading,
  Model,
  Search,
  MergePath,
  Classes,
  Objects,
  Boxes,
  Particles
};

/** How a parameter appears to users. The command's flags, and Python's accessors, keywords and stubs, follow from it.
 */
struct ParameterDescription
{
  const char *   name;        ///< As in the filters' Set and Get methods.
  const char *   flag;        ///< Without its dashes. That of a switch turns the default around.
  const char *   placeholder; ///< What stands for a number in the help.
  const char *   help;
  ParameterGroup group;
  bool           isRevisable{}; ///< A result can follow a change of it without a new search.
};

/** Calls `visit(member, description)` for each member of Parameters. */
template <typename TVisitor>
void
ForEachParameter(TVisitor && visit)
{
  using P = Parameters;
  using D = ParameterDescription;
  using G = ParameterGroup;

  visit(&P::criterion, D{ "Criterion", "criterion", "", "What to minimise", G::Model });
  visit(&P::imageModel, D{ "ImageModel", "model", "", "Allow for blur and correlated noise, or not", G::Model });
  visit(&P::noiseModel, D{ "NoiseModel", "noise", "", "The law of the noise", G::Model });
  visit(&P::shading, D{ "Shading", "shading", "", "Allow for a smooth change of level, where that pays", G::Model });
  visit(&P::noiseStandardDeviation,
        D{ "NoiseStandardDeviation", "sigma", "S", "The noise's standard deviation, if it is known", G::Model });
  visit(&P::penaltyWeight,
        D{ "PenaltyWeight", "penalty-weight", "W", "More than 1 gives fewer regions, and less gives more", G::Model });
  visit(
    &P::biasCorrection,
    D{ "BiasCorrection", "bias-correct", "", "Estimate a smooth gain for each channel, and divide it out", G::Model });
  visit(&P::numberOfInitialBlocks,
        D{ "NumberOfInitialBlocks", "initial-blocks", "K", "Start from this many blocks along each axis", G::Search });
  visit(&P::refineBoundaries,
        D{ "RefineBoundaries",
           "no-refine",
           "",
           "Switches between moving boundaries, the default, and only merging",
           G::Search });
  visit(&P::targetNumberOfRegions,
        D{ "TargetNumberOfRegions", "regions", "M", "Make exactly this many regions", G::MergePath });
  visit(&P::maximumNumberOfRegions,
        D{ "MaximumNumberOfRegions", "max-regions", "M", "Make at most this many regions", G::MergePath });
  visit(&P::numberOfClasses, D{ "NumberOfClasses", "classes", "K", "The number of tissue classes", G::Classes });
  visit(&P::objectPenaltyWeight,
        D{ "ObjectPenaltyWeight",
           "object-weight",
           "W",
           "More than 1 gives fewer objects, and less gives more",
           G::Objects,
           true });
  visit(
    &P::followThroughSlices,
    D{ "FollowThroughSlices", "follow", "", "The thing may go on beyond its box's first and last slice", G::Boxes });
  visit(&P::brightParticles,
        D{ "BrightParticles", "bright", "", "The particles are brighter than their background", G::Particles });
  visit(&P::darkParticles,
        D{ "DarkParticles", "dark", "", "The particles are darker than their background", G::Particles });
  visit(&P::diameter,
        D{ "Diameter", "diameter", "D", "Their usual diameter, in the spacing's unit, if it is known", G::Particles });
  visit(&P::minimumDiameter,
        D{ "MinimumDiameter",
           "min-diameter",
           "D",
           "Drop those whose disc or ball of equal size is narrower",
           G::Particles });
  visit(&P::dropBorder,
        D{ "DropBorder", "drop-border", "", "Drop those that touch the edge of the image or the mask", G::Particles });
  visit(&P::dropSides,
        D{ "DropSides", "drop-sides", "", "The same, but the first and last slice are no edge", G::Particles });
  visit(&P::ignoredValue,
        D{ "IgnoredValue", "ignore-value", "V", "Leave out the pixels of this value, as a mask would", G::Reading });
  visit(&P::numberOfStreamDivisions,
        D{ "NumberOfStreamDivisions",
           "stream-divisions",
           "N",
           "Read in this many pieces (default from the size)",
           G::Reading });
}

/** The words that stand for an enum's values in flags, keywords and reports, in the order of the values. */
std::vector<std::string> ChoicesOf(CriterionEnum);
std::vector<std::string> ChoicesOf(ImageModelEnum);
std::vector<std::string> ChoicesOf(NoiseModelEnum);
std::vector<std::string> ChoicesOf(ShadingEnum);

template <typename TEnum>
std::string
NameOf(TEnum value)
{
  return ChoicesOf(value).at(static_cast<size_t>(value));
}

/** The noise model that applies. The paper's model, or a known sigma, leaves nothing to find. */
inline NoiseModelEnum
NoiseModelOf(const Parameters & parameters)
{
  const bool isSettled = parameters.imageModel == ImageModelEnum::Ideal || parameters.noiseStandardDeviation > 0;
  return parameters.noiseModel == NoiseModelEnum::Automatic && isSettled ? NoiseModelEnum::Gaussian
                                                                         : parameters.noiseModel;
}

/** The most tissue classes that can be asked for or found. */
constexpr unsigned int MaximumNumberOfClasses = 255;

constexpr int MaximumNumberOfChannels = 64;
} // namespace itk::icseg

#endif
