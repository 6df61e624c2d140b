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
#ifndef icsegPreview_h
#define icsegPreview_h

#include "common/icsegFormats.h"
#include "icsegGeometry.h"
#include "output/preview/icsegTints.h"

namespace itk::icseg::command
{
/** Tints each label over the first channel. A volume gives its middle axial, coronal and sagittal slices, as a
 * radiologist views them: the patient's right, or front, is on the left. With boxes, the slices go through the middle
 * of the first thing, and show the boxes. */
void
WritePreview(const Path &             path,
             Source &                 image,
             const Geometry &         geometry,
             const Segmentation &     segmentation,
             unsigned int             divisions,
             const std::vector<Box> & boxes,
             const SegmentStyles &    styles);

/** Those of the labels that such a preview shows. */
std::map<uint32_t, Colour>
TintsInPreview(const Geometry & geometry, const Segmentation & segmentation, const std::vector<Box> & boxes);
} // namespace itk::icseg::command

#endif
