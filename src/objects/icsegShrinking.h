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
#ifndef icsegShrinking_h
#define icsegShrinking_h

#include "arrays/icsegPooling.h"
#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** A coarse copy of each channel of the whole image, in its own unit. */
std::vector<Array<double>>
Shrink(PassRunner & runner, const Pooling & pooling);

/** Brings the labels of such a copy back to the image, with smooth outlines. Their regions become the origins. */
Partition
Enlarge(PassRunner & runner, const Pooling & pooling, const Labelling & coarse);

} // namespace itk::icseg

#endif
