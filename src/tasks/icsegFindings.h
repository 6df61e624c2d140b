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
#ifndef icsegFindings_h
#define icsegFindings_h

#include "tasks/icsegClasses.h"
#include "tasks/icsegSeeds.h"

namespace itk::icseg
{
class ThingFinder;

/** What a result keeps besides its labels, so that it can paint more, or give other labels without a search. */
struct Findings
{
  Task                                            task{};
  Parameters                                      parameters{};
  ImageModel                                      model{};
  Criterion                                       criterion{};
  std::vector<PerChannel>                         classLevels{}; ///< By label.
  std::shared_ptr<const Objects>                  objects{};
  std::shared_ptr<const Cells>                    cells{};
  std::vector<std::shared_ptr<const ThingFinder>> finders{};
  double                                          diameter{ NAN };
};

struct SegmentationAccess
{
  static const auto &
  PiecesOf(const Segmentation & segmentation)
  {
    return segmentation.m_Pieces;
  }

  static const auto &
  PlacesOf(const Segmentation & segmentation)
  {
    return segmentation.m_PlaceOfPiece;
  }

  static const auto &
  FindingsOf(const Segmentation & segmentation)
  {
    return segmentation.m_Findings;
  }
};

/** With no regions yet, and nothing for the criterion and the noise. */
Summary
SummaryWithoutCriterion(size_t channels);

void
AddRegion(Summary & summary, const Region & region, uint32_t label, const ImageModel & model);

/** Takes a result back to the units of the image, and numbers its labels. */
Segmentation
Publish(const Classes & result, Findings findings, const std::vector<PathStep> & path, unsigned int passes);
} // namespace itk::icseg

#endif
