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
#ifndef icsegDicomSeries_h
#define icsegDicomSeries_h

#include "input/dicom/icsegDicomFile.h"

namespace itk::icseg::command
{
/** The frames of the one volume that `choice` names by its number or UID, or of the only one. Throws an Error that
 * lists them. If `overTime`, the time points of a scan are one choice, and there is a list of frames for each. */
std::vector<std::vector<DicomFrame>>
ChooseDicomSeries(std::vector<DicomFrame> frames, const std::string & choice, bool overTime);

/** Sorts the frames by position and sets the geometry. Throws an Error unless they make an even stack. */
void
StackDicomFrames(std::vector<DicomFrame> & frames, ImageFile & image);
} // namespace itk::icseg::command

#endif
