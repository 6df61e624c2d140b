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
#ifndef icsegSegmentList_h
#define icsegSegmentList_h

#include "common/icsegFormats.h"
#include "output/preview/icsegTints.h"

namespace itk::icseg::command
{

/** A label as viewers list it. */
struct Segment
{
  uint32_t                                      label;
  std::string                                   name;
  Colour                                        colour;
  Box                                           bounds;
  size_t                                        layer{};
  std::array<Code, SegmentStyle::NumberOfRoles> codes{};
};

/** One for each label of each layer, by rising label. One without a name is named after its label. Its colour is its
 * style's, or else its tint, or else any. */
std::vector<Segment>
SegmentsOf(const std::vector<Segmentation> &  layers,
           const Grid &                       grid,
           const LabelNames &                 names,
           const SegmentStyles &              styles,
           const std::map<uint32_t, Colour> & tints);

/** The lines that make a NRRD a segmentation of 3D Slicer. */
std::string
SlicerHeaderOf(const std::vector<Segment> & segments);

} // namespace itk::icseg::command

#endif
