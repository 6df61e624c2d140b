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
#ifndef icsegLabelReading_h
#define icsegLabelReading_h

#include "passes/icsegPassRunner.h"

namespace itk::icseg
{
/** The labels that the user gave. */
Partition
ReadLabels(PassRunner & runner);

/** The same, with the labels' values as origins. They must be whole numbers. */
Partition
ReadLabelValues(PassRunner & runner);

/** Measures labels that were made without a sweep. Their regions become the origins. */
Partition
Repaint(PassRunner & runner, const Labelling & labels);
} // namespace itk::icseg

#endif
