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
// Segments a volume from file to file in pieces. With uncompressed MetaImage files, neither is ever whole in memory.
#include "itkImageFileReader.h"
#include "itkImageFileWriter.h"
#include "itkInformationCriterionSegmentationImageFilter.h"

int
main(int argc, char * argv[])
{
  if (argc != 4)
  {
    std::cerr << "Usage: StreamVolume INPUT.mha OUTPUT.mha DIVISIONS\n";
    return EXIT_FAILURE;
  }
  try
  {
    using ImageType = itk::Image<float, 3>;
    using LabelImageType = itk::Image<unsigned short, 3>;
    const int divisions = std::stoi(argv[3]);

    auto reader = itk::ImageFileReader<ImageType>::New();
    reader->SetFileName(argv[1]);

    auto segmenter = itk::InformationCriterionSegmentationImageFilter<ImageType, LabelImageType>::New();
    segmenter->SetInput(reader->GetOutput());
    segmenter->SetNumberOfStreamDivisions(divisions);

    auto writer = itk::ImageFileWriter<LabelImageType>::New();
    writer->SetInput(segmenter->GetOutput());
    writer->SetFileName(argv[2]);
    writer->SetNumberOfStreamDivisions(divisions);
    writer->Update();

    std::cout << segmenter->GetNumberOfRegions() << " regions, in " << segmenter->GetNumberOfPasses() << " passes of "
              << reader->GetOutput()->GetBufferedRegion().GetSize(2) << " slices at a time\n";
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
