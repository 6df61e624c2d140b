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
#ifndef icsegReaders_h
#define icsegReaders_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
// One function for each format, in a file of that name. Each throws an Error for a form that it cannot read rightly.

std::unique_ptr<ImageFile>
OpenMetaImage(const Path & path);

std::unique_ptr<ImageFile>
OpenMrc(const Path & path);

std::unique_ptr<ImageFile>
OpenNifti(const Path & path);

std::unique_ptr<ImageFile>
OpenNrrd(const Path & path);

std::unique_ptr<ImageFile>
OpenVtk(const Path & path);

std::unique_ptr<ImageFile>
OpenJpeg(const Path & path);

std::unique_ptr<ImageFile>
OpenPng(const Path & path, Content content);

/** `series` chooses among the images of an OME-TIFF. */
std::unique_ptr<ImageFile>
OpenTiff(const Path & path, Content content, const std::string & series);

/** A file, or all those under a folder. Null if none is a DICOM image. Unless `overTime`, each time point is a series.
 */
std::unique_ptr<ImageFile>
OpenDicom(const Path & path, const std::string & series, bool overTime);

/** Numbered TIFF or PNG slices. Null if the folder has none. */
std::unique_ptr<ImageFile>
OpenSliceFolder(const Path & folder, Content content, const std::string & series);

/** Chooses the reader, and names the file in its errors. */
std::unique_ptr<ImageFile>
OpenImageFile(const Path & path, Content content, const std::string & series = {}, bool overTime = false);
} // namespace itk::icseg::command

#endif
