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
#ifndef icsegSampling_h
#define icsegSampling_h

#include "particles/icsegPyramid.h"
#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** As Samples, with all channels of each. */
using ChannelSamples = std::vector<std::vector<std::vector<Field>>>;

/** Reads each octave, or where it is large, those of its blocks that vary most. */
ChannelSamples
SamplePyramid(PassRunner & runner, const Pyramid & pyramid);

/** The value of a frame around the image, if it has one: a rectangle of one extreme value, far from all within it. */
std::optional<double>
FrameValueOf(const ChannelSamples & samples, const Pyramid & pyramid, const ImageModel & model);

} // namespace itk::icseg

#endif
