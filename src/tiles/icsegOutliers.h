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
#ifndef icsegOutliers_h
#define icsegOutliers_h

#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** A hot or dead pixel, alone or one of a pair. The tip of a shape is none, since the neighbour that is like it is
 * none. */
struct Outlier
{
  int    pixel;
  int    partner; ///< The pixel itself, if it is alone.
  double level;   ///< That of its neighbours.
  bool   isBlatant;
};

/** Those of one statistic, in the padded tile. */
std::vector<Outlier>
FindOutliers(const Tile & tile, int statistic, double sigma);

inline ptrdiff_t
CountBlatant(const std::vector<Outlier> & outliers)
{
  return std::count_if(outliers.begin(), outliers.end(), [](const Outlier & each) { return each.isBlatant; });
}
} // namespace itk::icseg

#endif
