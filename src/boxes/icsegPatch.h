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
#include "boxes/icsegWindow.h"

#include <functional>

namespace itk::icseg
{
/** Gives the mean of each channel in each cell, or NaN where no pixel is inside the mask. */
using PixelReader = std::function<std::vector<Array<double>>(const Pooling &)>;

/** The image as a window shows it. */
class Patch
{
public:
  Patch(const Window & shown, const Grid & grid, const PixelReader & read);

  /** One value for each cell. Several channels are mixed so that the guess stands out, by Fisher's discriminant. */
  Field
  ValuesFor(const Field & guess) const;

  Window window;
  Mask   isPresent; ///< In the image and the mask.

private:
  std::vector<Field> m_Channels;
};
} // namespace itk::icseg

#endif
