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
#ifndef icsegTileDetection_h
#define icsegTileDetection_h

#include "particles/icsegDetection.h"
#include "particles/icsegPyramid.h"
#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** Labels the particles from 1, in no order and with gaps, and the rest 0.
 *
 * A particle needs a far wider view than a tile's halo. So one tile works for a whole block of them, on a coarse copy
 * with a margin, and particles that cross from one block to the next are linked. */
Labelling
DetectParticles(PassRunner & runner, const Pyramid & pyramid, const Scale & scale);

} // namespace itk::icseg

#endif
