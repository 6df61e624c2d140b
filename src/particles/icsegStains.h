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
#ifndef icsegStains_h
#define icsegStains_h

#include "particles/icsegSampling.h"
#include "particles/icsegSizing.h"

namespace itk::icseg
{

/** A way to look at the channels, and what it shows. */
struct Stain
{
  Pyramid pyramid;
  Sizing  sizing;
};

/** The mixture of the channels that gives the most evidence of particles.
 *
 * It tries the pyramid's own, and each of the first channels alone. Then it tries the mixture that best tells the
 * particles of the winner from their background (Fisher, 1936), which cancels a second stain. */
Stain
ChooseStain(const ChannelSamples & samples,
            const Pyramid &        pyramid,
            const ImageModel &     model,
            const Parameters &     parameters,
            const Executor &       executor);

} // namespace itk::icseg

#endif
