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
#ifndef icsegDetection_h
#define icsegDetection_h

#include "arrays/icsegComponents.h"

namespace itk::icseg
{

/** What an image's particles are like. */
struct Scale
{
  double radius{};   ///< In the unit of the spacing.
  double contrast{}; ///< How far a usual one rises above its background, or sinks below it.
  bool   isDark{};
  bool
    ignoresSmaller{}; ///< Far smaller particles are erased first, since the network takes a crowd of them for texture.
};

struct Particle
{
  double cells{};
  double height{};    ///< Its mean above the background.
  double certainty{}; ///< The mean over its cells of how far the chance that each is inside exceeds a half.
};

/** Its cells divide the same space as those of the field that was searched. */
struct Detection
{
  Components labels;
  Field      inside; ///< Positive in the particles. Its zeros are their outlines, to less than a cell.

  std::vector<Particle> particles; ///< In the order of their labels.
};

/** The cells in which particles of this radius are searched for. They divide the same space as `grid`. */
Grid
CellsFor(const Grid & grid, double radius);

/** Finds the particles in a field, whose cells have white noise of this deviation, or its equivalent. */
Detection
Detect(const Field & brightness, double noise, const Scale & scale);

} // namespace itk::icseg

#endif
