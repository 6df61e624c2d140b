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
#ifndef icsegTallying_h
#define icsegTallying_h

#include "measures/icsegDistribution.h"
#include "passes/icsegPassRunner.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{

/** The sums over one label's pixels from which its measures follow. */
struct Tally
{
  void
  Merge(const Tally & other);

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(place, moments, surface, touchesBorder, channels);
  }

  uint32_t                  place{};
  Moments                   moments;
  double                    surface{};
  bool                      touchesBorder{};
  std::vector<Distribution> channels;
};

/** What a label's surface gains wherever a line in this direction leaves it. */
struct Chord
{
  Coordinates step;
  double      surface;
};

struct Tallies
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(labels, pixelsInside, channels);
  }

  std::vector<Tally> labels;
  uint64_t           pixelsInside{}; ///< The mask, with or without a label.
  int                channels{};
};

/** A tally for each of `count` labels. The regions of `places` are their places from 1, and 0 for no label. */
Tallies
TallyLabels(PassRunner &       runner,
            const Labelling &  places,
            size_t             count,
            std::vector<Chord> chords,
            double             ignoredValue);

} // namespace itk::icseg

#endif
