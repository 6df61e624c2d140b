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
// ITK's watershed over-segments a picture, and the merge filter chooses the result. No flood level has to be tuned.
#include "itkGradientMagnitudeImageFilter.h"
#include "itkImageFileReader.h"
#include "itkImageFileWriter.h"
#include "itkInformationCriterionMergeImageFilter.h"
#include "itkWatershedImageFilter.h"

int
main(int argc, char * argv[])
{
  if (argc != 3)
  {
    std::cerr << "Usage: MergeWatershed INPUT OUTPUT\n";
    return EXIT_FAILURE;
  }
  try
  {
    using ImageType = itk::Image<float, 2>;
    const auto image = itk::ReadImage<ImageType>(argv[1]);

    auto gradient = itk::GradientMagnitudeImageFilter<ImageType, ImageType>::New();
    gradient->SetInput(image);
    auto watershed = itk::WatershedImageFilter<ImageType>::New();
    watershed->SetInput(gradient->GetOutput());

    auto merger = itk::InformationCriterionMergeImageFilter<ImageType>::New();
    merger->SetInput(image);
    merger->SetLabelImage(watershed->GetOutput());
    itk::WriteImage(merger->GetOutput(), argv[2]);

    std::cout << merger->GetMergePathRegions().front() << " basins became " << merger->GetNumberOfRegions()
              << " regions\n";
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
