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
#ifndef icsegDicomMosaic_h
#define icsegDicomMosaic_h

#include "input/dicom/icsegDicomFile.h"

#include "gdcmDataSet.h"

// A mosaic holds the slices of a volume as the tiles of one picture. Siemens and United Imaging write them.
namespace itk::icseg::command
{
bool
IsMosaic(const gdcm::DataSet & data);

/** From the frame of the whole picture to one for each tile. If the file does not say where they lie, the one frame
 * gets an obstacle. */
std::vector<DicomFrame>
TilesOf(const DicomFrame & picture, const gdcm::DataSet & data);

/** The file as the one picture that it stores. */
DicomFile
PictureOf(const DicomFile & mosaic);

/** Copies the picture's tiles one after another. */
void
Untile(const DicomFile & mosaic, const char * picture, char * slices);
} // namespace itk::icseg::command

#endif
