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
#ifndef icsegDicomSeg_h
#define icsegDicomSeg_h

#include "input/icsegImageFile.h"
#include "output/segments/icsegSegmentList.h"

namespace itk::icseg::command
{

/** What the module icsegDicomSeg offers. Both throw an Error. */
struct DicomSegModule
{
  /** Whether a DICOM Segmentation can refer to this image, and hold so many segments with these names and styles. */
  void (*verify)(const ImageFile & source, size_t count, const LabelNames & names, const SegmentStyles & styles);

  void (*write)(const Path &                      path,
                const ImageFile &                 source,
                const std::vector<Segmentation> & layers,
                const std::vector<Segment> &      segments);
};

} // namespace itk::icseg::command

#endif
