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
#ifndef icsegOutlining_h
#define icsegOutlining_h

#include "boxes/icsegAnswer.h"

namespace itk::icseg
{
/** Whether each pixel of a box belongs to the thing. Where cells are wider than pixels, the image places the outline.
 */
Mask
Outline(const Answer & answer, const Box & box, const Grid & grid, const PixelReader & read, const Executor & executor);
} // namespace itk::icseg

#endif
