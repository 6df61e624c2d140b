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

#include "measures/icsegFeret.h"
#include "measures/icsegPeaks.h"
#include "measures/icsegQuartiles.h"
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
    archive(place, positionSums, moments, surface, touchesBorder, hulls, channels, peaks);
  }

  uint32_t                  place{};
  Point                     positionSums{}; ///< They are exact, unlike the moments' mean.
  Moments                   moments;
  double                    surface{};
  bool                      touchesBorder{}; ///< That of the image or of the mask.
  SliceHulls                hulls;
  std::vector<Distribution> channels;
  std::vector<double>       peaks; ///< By channel.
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

struct TallySettings
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(readsImage, chords, ball, ignoredValue);
  }

  bool               readsImage{}; ///< Otherwise only the positions and their moments are tallied.
  std::vector<Chord> chords{};
  Ball               ball{};
  double             ignoredValue{ NAN };
};

/** A tally for each of `count` labels. The regions of `places` are their places from 1, and 0 for no label. */
Tallies
TallyLabels(PassRunner & runner, const Labelling & places, size_t count, const TallySettings & settings);

/** For each label, those of each channel. This reads the image again until they are settled, which is usually once. */
std::vector<Quartiles>
SettleQuartiles(PassRunner & runner, const Labelling & places, const Tallies & tallies);
} // namespace itk::icseg

#endif
