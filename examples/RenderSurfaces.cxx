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
#include "itkImageFileReader.h"
#include "itkInformationCriterionParticleImageFilter.h"
#include "itkLabelSurfaces.h"

#include <vtkActor.h>
#include <vtkNew.h>
#include <vtkPNGWriter.h>
#include <vtkPolyDataMapper.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>
#include <vtkWindowToImageFilter.h>

// Finds the particles of a volume, and draws their surfaces.
int
main(int argc, char * argv[])
{
  if (argc != 3)
  {
    std::cerr << "Usage: RenderSurfaces INPUT PICTURE.png\n";
    return EXIT_FAILURE;
  }
  try
  {
    using ImageType = itk::Image<float, 3>;
    auto segmenter = itk::InformationCriterionParticleImageFilter<ImageType>::New();
    segmenter->SetInput(itk::ReadImage<ImageType>(argv[1]));

    const vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputData(itk::LabelSurfaces(segmenter->GetOutput()));
    mapper->SetScalarRange(1, static_cast<double>(segmenter->GetNumberOfRegions()));
    const vtkNew<vtkActor> actor;
    actor->SetMapper(mapper);
    const vtkNew<vtkRenderer> renderer;
    renderer->AddActor(actor);
    const vtkNew<vtkRenderWindow> window;
    window->AddRenderer(renderer);
    window->SetSize(600, 600);
    window->OffScreenRenderingOn();
    window->Render();

    const vtkNew<vtkWindowToImageFilter> picture;
    picture->SetInput(window);
    const vtkNew<vtkPNGWriter> writer;
    writer->SetInputConnection(picture->GetOutputPort());
    writer->SetFileName(argv[2]);
    writer->Write();
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
