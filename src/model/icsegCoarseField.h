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
#ifndef icsegCoarseField_h
#define icsegCoarseField_h

#include "icsegGrid.h"

#include <vector>

namespace itk::icseg
{
/** A smooth function of the position, given at the middles of cells that start at the image's first pixel. */
struct CoarseField
{
  bool
  Exists() const
  {
    return !values.empty();
  }

  /** Its values at the pixels of a box, in raster order, by linear interpolation. */
  void
  Fill(const Box & box, std::vector<float> & output) const;

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(size, factors, values);
  }

  Coordinates        size{};
  Coordinates        factors{}; ///< The pixels along a cell's sides.
  std::vector<float> values;
};
} // namespace itk::icseg

#endif
