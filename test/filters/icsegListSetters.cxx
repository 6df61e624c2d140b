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
// Prints which parameters each class can set, so that a test can compare C++ with the other routes.
#include "itkInformationCriterionBoxImageFilter.h"
#include "itkInformationCriterionCalculator.h"
#include "itkInformationCriterionClassifierImageFilter.h"
#include "itkInformationCriterionMergeImageFilter.h"
#include "itkInformationCriterionObjectImageFilter.h"
#include "itkInformationCriterionParticleImageFilter.h"
#include "itkInformationCriterionSeededImageFilter.h"
#include "itkInformationCriterionSegmentationImageFilter.h"
#include "itkLabelMeasuresCalculator.h"
#include "itkRegionCompetitionImageFilter.h"
#include "itkRegionFusionImageFilter.h"
#include "itkRegionMeanImageFilter.h"

#include <iostream>

#define LIST_IF_SETTABLE(name)                                                                                         \
  if constexpr (const auto set = [](auto * object) -> decltype(object->Set##name({})) {};                              \
                std::is_invocable_v<decltype(set), T *>)                                                               \
  {                                                                                                                    \
    std::cout << className << " " #name "\n";                                                                          \
  }                                                                                                                    \
  static_assert(true)

namespace
{
template <typename T>
void
List(const char * className)
{
  LIST_IF_SETTABLE(Criterion);
  LIST_IF_SETTABLE(ImageModel);
  LIST_IF_SETTABLE(NoiseModel);
  LIST_IF_SETTABLE(Shading);
  LIST_IF_SETTABLE(NoiseStandardDeviation);
  LIST_IF_SETTABLE(PenaltyWeight);
  LIST_IF_SETTABLE(BiasCorrection);
  LIST_IF_SETTABLE(NumberOfInitialBlocks);
  LIST_IF_SETTABLE(RefineBoundaries);
  LIST_IF_SETTABLE(TargetNumberOfRegions);
  LIST_IF_SETTABLE(MaximumNumberOfRegions);
  LIST_IF_SETTABLE(NumberOfClasses);
  LIST_IF_SETTABLE(ObjectPenaltyWeight);
  LIST_IF_SETTABLE(FollowThroughSlices);
  LIST_IF_SETTABLE(DarkParticles);
  LIST_IF_SETTABLE(BrightParticles);
  LIST_IF_SETTABLE(Diameter);
  LIST_IF_SETTABLE(MinimumDiameter);
  LIST_IF_SETTABLE(DropBorder);
  LIST_IF_SETTABLE(DropSides);
  LIST_IF_SETTABLE(IgnoredValue);
  LIST_IF_SETTABLE(NumberOfStreamDivisions);
}
} // namespace

int
main()
{
  using Image = itk::Image<float, 2>;
  List<itk::InformationCriterionBoxImageFilter<Image>>("InformationCriterionBoxImageFilter");
  List<itk::InformationCriterionCalculator<Image>>("InformationCriterionCalculator");
  List<itk::InformationCriterionClassifierImageFilter<Image>>("InformationCriterionClassifierImageFilter");
  List<itk::InformationCriterionMergeImageFilter<Image>>("InformationCriterionMergeImageFilter");
  List<itk::InformationCriterionObjectImageFilter<Image>>("InformationCriterionObjectImageFilter");
  List<itk::InformationCriterionParticleImageFilter<Image>>("InformationCriterionParticleImageFilter");
  List<itk::InformationCriterionSeededImageFilter<Image>>("InformationCriterionSeededImageFilter");
  List<itk::InformationCriterionSegmentationImageFilter<Image>>("InformationCriterionSegmentationImageFilter");
  List<itk::LabelMeasuresCalculator<Image>>("LabelMeasuresCalculator");
  List<itk::RegionCompetitionImageFilter<Image>>("RegionCompetitionImageFilter");
  List<itk::RegionFusionImageFilter<Image>>("RegionFusionImageFilter");
  List<itk::RegionMeanImageFilter<Image>>("RegionMeanImageFilter");
}
