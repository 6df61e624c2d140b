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
#ifndef icsegContour_h
#define icsegContour_h

#include "icsegSegmentation.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

namespace itk::icseg
{

/** Smoothing or decimation would shrink a region of fewer pixels to nothing. */
constexpr uint64_t FewPixels = 27;

/** The closed, smooth surface of the region that has this place in the summary, from 1, and lies within `bounds`. Its
 * triangles face outward, and its coordinates count pixels from the first of `bounds`. */
vtkSmartPointer<vtkPolyData>
Contour(const Segmentation & segmentation, uint32_t place, const Box & bounds);

/** With about half of the triangles, unless that would spoil its topology. */
vtkSmartPointer<vtkPolyData>
Decimated(vtkPolyData & surface);

} // namespace itk::icseg

#endif
