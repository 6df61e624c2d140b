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
#ifndef icsegParticles_h
#define icsegParticles_h

#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** A region for each particle, and one of origin 0 for the background. Sets `diameter` to the usual one, if there is
 * any. */
Partition
FindParticles(Sweeper & sweeper, const ImageModel & model, const Parameters & parameters, double & diameter);

} // namespace itk::icseg

#endif
