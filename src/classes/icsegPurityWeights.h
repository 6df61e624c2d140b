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
#ifndef icsegPurityWeights_h
#define icsegPurityWeights_h

#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Weighs each pixel by how evenly it and its face neighbours agree, so that a class's weighted mean is the level of
 * the pure tissue. Unlike a slope weight, this also discounts ridges: a sulcus one pixel wide is all mix. */
void
WeighByPurity(Tile & tile, const ImageModel & model);
} // namespace itk::icseg

#endif
