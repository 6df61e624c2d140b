#include "itkImageFileReader.h"
#include "itkImageFileWriter.h"
#include "itkInformationCriterionSegmentationImageFilter.h"

int
main(int argc, char * argv[])
{
  if (argc != 3)
  {
    std::cerr << "Usage: SegmentScan INPUT OUTPUT\n";
    return EXIT_FAILURE;
  }
  try
  {
    using ImageType = itk::Image<float, 3>;
    auto segmenter = itk::InformationCriterionSegmentationImageFilter<ImageType>::New();
    segmenter->SetInput(itk::ReadImage<ImageType>(argv[1]));
    itk::WriteImage(segmenter->GetOutput(), argv[2]);
    std::cout << segmenter->GetNumberOfRegions() << " regions\n";
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
