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
#ifndef icsegPatch_h
#define icsegPatch_h

#include "arrays/icsegPooling.h"

namespace itk::icseg
{

/** A coarse copy of a box and its margin, with all that a cut needs of each cell. */
struct Patch
{
  static constexpr int NumberOfBins = 32;

  /** The box gets about so many cells, and each side a margin of this share of its width. */
  static Pooling
  Plan(const Grid & grid, const Box & box, double cells, double margin);

  /** Reads the planned pixels. */
  Patch(const Box &        box,
        const Pooling &    plan,
        const Windows &    windows,
        const ImageModel & model,
        const Executor &   executor);

  Pooling pooling;
  Box     inner;      ///< The box, in cells.
  double  cellSide{}; ///< That of a cube of a cell's volume.
  double  width{};    ///< That of a cube of the box's volume, in such sides.

  std::vector<Array<double>> channels;
  Mask                       isPresent; ///< In the image and the mask.
  Mask                       isAllowed; ///< And in the box.
  std::vector<Mask>          bins;      ///< For each channel.
  Field                      radii;     ///< 0 in the middle of the box, and 1 on the ellipsoid that touches its sides.
  Field                      edges;     ///< The gradient's squared length, over its median in the box.
};

} // namespace itk::icseg

#endif
