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
#ifndef icsegSegments_h
#define icsegSegments_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{

using KeyValues = std::map<std::string, std::string>;

/** If a NRRD's free pairs describe 3D Slicer's segments, gives the file their names. One of several layers becomes one
 * image, in which the k-th segment has the value k and the later segment wins an overlap. */
std::unique_ptr<ImageFile>
WithSegments(std::unique_ptr<ImageFile> file, const KeyValues & pairs);

} // namespace itk::icseg::command

#endif
