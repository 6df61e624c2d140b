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
