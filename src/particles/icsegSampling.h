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

#include "particles/icsegSizing.h"
#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** Reads each octave, or where it is large, those of its blocks that vary most. */
Samples
SamplePyramid(PassRunner & runner, const Pyramid & pyramid);

} // namespace itk::icseg

#endif
