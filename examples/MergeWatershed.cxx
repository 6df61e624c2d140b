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
