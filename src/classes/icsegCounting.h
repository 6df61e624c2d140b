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
#ifndef icsegCounting_h
#define icsegCounting_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{

/** The number of tissues that edges part. The criterion alone would cut a tissue whose level drifts into `slices`. */
size_t
CountTissues(const Partition & slices, PassRunner & runner);

} // namespace itk::icseg

#endif
