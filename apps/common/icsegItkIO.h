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
#ifndef icsegItkIO_h
#define icsegItkIO_h

#include "common/icsegFormats.h"

#include "itkImageIOBase.h"

namespace itk::icseg::command
{
/** Restricts the next read or write to `box`. */
void
SelectBox(ImageIOBase & io, const Box & box, int time);

/** Runs `action`, and strips ITK's source position and object address from what it throws. */
void
CallItk(const std::function<void()> & action);
} // namespace itk::icseg::command

#endif
