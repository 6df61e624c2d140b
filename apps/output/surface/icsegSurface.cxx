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
#include "output/surface/icsegSurface.h"

#include "icsegSurfaces.h"
#include "output/surface/icsegMeshFile.h"

#include <vtkSMPTools.h>

namespace itk::icseg::command
{
namespace
{
void
WriteSurfaces(const Path &                  path,
              const Segmentation &          segmentation,
              const Geometry &              geometry,
              const std::vector<uint32_t> & labels,
              const Executor &              executor)
{
  // Our threads share out the labels, so VTK needs none of its own.
  vtkSMPTools::Initialize(1);
  WriteMesh(*Surfaces(segmentation, geometry, labels, executor), path);
}
} // namespace

extern "C" const SurfaceModule icsegSurface{ WriteSurfaces };
} // namespace itk::icseg::command
