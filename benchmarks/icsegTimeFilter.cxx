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
// Prints the seconds that the C++ filter takes on an 8-bit MetaImage volume, reading aside.
#include "itkImageFileReader.h"
#include "itkInformationCriterionSegmentationImageFilter.h"
#include "itkMetaImageIO.h"
#include "itkTimeProbe.h"

int
main(int argc, char * argv[])
{
  try
  {
    using ImageType = itk::Image<uint8_t, 3>;
    const auto reader = itk::ImageFileReader<ImageType>::New();
    reader->SetImageIO(itk::MetaImageIO::New());
    reader->SetFileName(argc == 2 ? argv[1] : "");
    reader->Update();
    const auto segmenter = itk::InformationCriterionSegmentationImageFilter<ImageType>::New();
    segmenter->SetInput(reader->GetOutput());
    itk::TimeProbe probe;
    probe.Start();
    segmenter->Update();
    probe.Stop();
    std::cout << probe.GetTotal() << '\n';
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
