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
#ifndef icsegPrompts_h
#define icsegPrompts_h

#include "boxes/icsegAnswer.h"

namespace itk::icseg
{

/** A box within the image or a point, with the further clicks that bear on it. */
struct Request
{
  uint32_t           label;
  std::string        name; ///< For errors.
  Box                box;
  std::vector<Click> clicks;
  bool               isPoint{}; ///< The box is then its pixel.
};

/** The smallest box first. Throws an Error that names a box or point that cannot be used. */
std::vector<Request>
RequestsOf(const Prompts & prompts, const Grid & grid, bool follows);

/** A pixel's indices as the user gave them. */
std::string
TextOf(const Coordinates & pixel, const Prompts & prompts, const Grid & grid);

} // namespace itk::icseg

#endif
