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
#ifndef icsegTiffAxes_h
#define icsegTiffAxes_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** What the pages of a TIFF are, as the description of the first tells. */
struct TiffAxes
{
  int64_t              slices{ 1 };
  int                  volumes{ 1 };
  int                  timePoints{ 1 };
  std::string          volumesAre{ "channels" };
  std::vector<int64_t> pages;     ///< The page of each slice, for one volume after another.
  Point                spacing{}; ///< In millimetres, or 0 where it is not given.
  double resolutionUnit{}; ///< The millimetres in the unit of the resolution tags, if the description overrides them.
  double aspect{ 1.0 };    ///< The unit of y over that of x.
  bool   hasUnit{};
  double slope{ 1.0 }; ///< From stored to real values.
  double intercept{};
  bool   mayBeOneDirectory{}; ///< The pages may lie one after another, with only the first described.
  bool   holdsMeasurements{}; ///< A palette is only for display.
};

struct TiffPages
{
  int64_t count;
  int64_t mostThatFit; ///< In the file, if they were not compressed.
  int     samples;
};

/** Reads the descriptions of ImageJ, OME and tifffile. With any other, each page is a slice. */
TiffAxes
ReadTiffAxes(const std::string & description, const TiffPages & pages, const std::string & series);
} // namespace itk::icseg::command

#endif
