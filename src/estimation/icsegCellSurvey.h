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
#ifndef icsegCellSurvey_h
#define icsegCellSurvey_h

#include "arrays/icsegArray.h"
#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** A coarse copy of the image's statistics, in sigmas from their typical values. */
struct CellSurvey
{
  struct Statistic
  {
    template <typename TArchive>
    void
    Transfer(TArchive & archive)
    {
      archive(means, lowest, highest);
    }

    Field means;
    Field lowest; ///< These two only if they were asked for.
    Field highest;
  };

  /** Copies the cells of a part, from the cell `first` on. */
  void
  Paste(const CellSurvey & part, const Coordinates & first);

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(statistics, roughness, outliers);
  }

  std::vector<Statistic> statistics; ///< Cells outside the mask are NaN.
  Field                  roughness;  ///< In proportion to the noise. Edges and ramps add little to it.
  uint64_t               outliers{};
  Coordinates            factors{};
};

/** The first survey has cells of at least 64 pixels. A small plane gets a second, with finer ones. */
std::vector<CellSurvey>
SurveyCells(PassRunner & runner, const ImageModel & model, bool findsRanges);

} // namespace itk::icseg

#endif
