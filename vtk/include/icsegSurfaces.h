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
#ifndef icsegSurfaces_h
#define icsegSurfaces_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

namespace itk::icseg
{
/** A smooth closed surface for each of `labels`, or for all if that is empty, in physical coordinates. The cell array
 * "Label" tells them apart. */
vtkSmartPointer<vtkPolyData>
Surfaces(const Segmentation &          segmentation,
         const Geometry &              geometry,
         const std::vector<uint32_t> & labels = {},
         const Executor &              executor = {});
} // namespace itk::icseg

#endif
