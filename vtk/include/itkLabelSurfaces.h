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
#ifndef itkLabelSurfaces_h
#define itkLabelSurfaces_h

#include "icsegSurfaces.h"
#include "itkInformationCriterionPipeline.h"

namespace itk
{
/** \brief Gives a smooth closed surface for each label of a volume, in physical coordinates.
 *
 * The cell array "Label" tells them apart, and 0 is no label. With `labels`, only those get a surface. The image is
 * brought up to date, piece by piece.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TLabelImage>
vtkSmartPointer<vtkPolyData>
LabelSurfaces(const TLabelImage * image, const std::vector<uint32_t> & labels = {})
{
  static_assert(TLabelImage::ImageDimension == 3, "Surfaces need a volume.");
  const_cast<TLabelImage *>(image)->UpdateOutputInformation();
  icseg::PipelineInputs<3> inputs{ image, nullptr, image };
  inputs.findImageBuffer = icseg::BufferOf<TLabelImage>;
  const icseg::Executor executor{ MultiThreaderBase::GetGlobalDefaultNumberOfThreads(), icseg::RunOnThreads, {} };
  return icseg::WithExceptionObjects(*image, [&] {
    return icseg::Surfaces(
      inputs.Run(icseg::Task::GivenLabels, {}, executor), icseg::GeometryOf(*image), labels, executor);
  });
}
} // namespace itk

#endif
