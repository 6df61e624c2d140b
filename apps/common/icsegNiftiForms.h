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
#ifndef icsegNiftiForms_h
#define icsegNiftiForms_h

#include "icsegGeometry.h"

namespace itk::icseg::command
{
/** How a NIfTI header places its pixels, exactly as it was written. Programs disagree on which form counts, so labels
 * overlay their scan in all of them only if they keep both. */
struct NiftiForms
{
  std::array<double, 4>                           pixdim{}; ///< The first is the qform's handedness.
  int                                             units{};
  int                                             qformCode{};
  int                                             sformCode{};
  Point                                           quaternion{};
  Point                                           offset{};
  std::array<std::array<double, 4>, NumberOfAxes> rows{};
  double                                          timeStep{ 1.0 };
  int                                             timeUnits{};
};

/** NIfTI's x and y run against ITK's. */
constexpr Point RasToLps{ -1.0, -1.0, 1.0 };
} // namespace itk::icseg::command

#endif
