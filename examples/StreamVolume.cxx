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
