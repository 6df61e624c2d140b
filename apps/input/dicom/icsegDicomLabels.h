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
#ifndef icsegDicomLabels_h
#define icsegDicomLabels_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** What a DICOM Segmentation or an RT structure set says. */
struct DicomLabels
{
  struct Segment
  {
    uint32_t                        number{}; ///< By which frames and label maps refer to it.
    uint32_t                        label{};
    std::string                     name{};
    SegmentStyle                    style{};
    std::string                     frameOfReference{};
    std::vector<std::vector<Point>> contours{};
  };

  struct Frame
  {
    uint32_t             segment{}; ///< Its number. In a label map, the pixels are the numbers.
    std::optional<Point> position{};
    Point                across{}; ///< The steps from one pixel to the next.
    Point                down{};
  };

  std::vector<Segment>     segments;
  std::vector<Frame>       frames;
  int64_t                  columns{};
  int64_t                  rows{};
  int                      bits{};
  bool                     isLabelMap{};
  double                   fullValue{ 1.0 }; ///< A pixel is inside if it has at least half of this.
  double                   betweenSlices{};  ///< 0 if it is not given.
  std::string              pixels;           ///< With no gaps between frames, and the lowest bits first.
  std::vector<std::string> notices;
};

/** What the module icsegDicomLabels offers. */
struct DicomLabelsModule
{
  DicomLabels (*read)(const Path & path);
};

/** Whether the file's SOP class is that of a segmentation or a structure set. */
bool
HoldsDicomLabels(const Path & path);

/** Paints the segments on the image's grid, or else on one of their own. What lies beyond the image, between its slices
 * or in another frame of reference is an Error, unless the caller `resamples`. */
std::unique_ptr<ImageFile>
PaintDicomLabels(const DicomLabels & labels, const ImageFile & image, bool resamples);
} // namespace itk::icseg::command

#endif
