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
#ifndef icsegMeshFile_h
#define icsegMeshFile_h

#include "common/icsegFormats.h"

#include <vtkPolyData.h>

namespace itk::icseg::command
{

/** Writes triangles as .stl, .ply or else .vtp, and states the coordinate system where 3D Slicer looks for it. */
void
WriteMesh(vtkPolyData & mesh, const Path & path);

} // namespace itk::icseg::command

#endif
