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
// Streams a generated volume of more than 2^32 voxels through the filter, and checks counts and labels past that mark.
#include "itkImageRegionConstIteratorWithIndex.h"
#include "itkImageScanlineIterator.h"
#include "itkInformationCriterionSegmentationImageFilter.h"

namespace
{
using ImageType = itk::Image<uint8_t, 3>;

const ImageType::RegionType Whole(ImageType::SizeType{ { 2048, 2048, 1050 } });

/** Its first voxel lies beyond offset 2^32. */
const ImageType::RegionType Brick({ { 100, 200, 1030 } }, { { 300, 400, 15 } });

class NoisyBrickSource : public itk::ImageSource<ImageType>
{
public:
  using Pointer = itk::SmartPointer<NoisyBrickSource>;
  itkNewMacro(NoisyBrickSource);

protected:
  void
  GenerateOutputInformation() override
  {
    this->GetOutput()->SetLargestPossibleRegion(Whole);
  }

  void
  DynamicThreadedGenerateData(const ImageType::RegionType & region) override
  {
    for (itk::ImageScanlineIterator<ImageType> pixel(this->GetOutput(), region); !pixel.IsAtEnd(); pixel.NextLine())
    {
      for (auto index = pixel.GetIndex(); !pixel.IsAtEndOfLine(); ++pixel, ++index[0])
      {
        // Bell-shaped noise that depends on the position alone: the sum of four hex digits of a hash.
        auto hash = static_cast<uint64_t>(index[0] + (index[1] << 16) + (index[2] << 32)) * 0x9E3779B97F4A7C15;
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15 >> 48;
        pixel.Set(static_cast<uint8_t>((hash & 15) + (hash >> 4 & 15) + (hash >> 8 & 15) + (hash >> 12) +
                                       (Brick.IsInside(index) ? 150 : 0)));
      }
    }
  }
};
} // namespace

int
main()
{
  try
  {
    const auto source = NoisyBrickSource::New();
    const auto segmenter = itk::InformationCriterionSegmentationImageFilter<ImageType>::New();
    segmenter->SetInput(source->GetOutput());
    ImageType::RegionType surroundings = Brick;
    surroundings.PadByRadius(2);
    segmenter->GetOutput()->SetRequestedRegion(surroundings);
    segmenter->Update();

    size_t wrong = 0;
    for (itk::ImageRegionConstIteratorWithIndex<itk::Image<unsigned short, 3>> label(segmenter->GetOutput(),
                                                                                     surroundings);
         !label.IsAtEnd();
         ++label)
    {
      wrong += label.Get() != (Brick.IsInside(label.GetIndex()) ? 2 : 1);
    }
    // A hex digit has variance 255 / 12, so four have 85.
    const double variance = segmenter->GetResidualSumOfSquares() / static_cast<double>(Whole.GetNumberOfPixels());
    const size_t faces = segmenter->GetNumberOfBoundaryFaces();
    std::cout << Whole.GetNumberOfPixels() << " voxels, " << segmenter->GetNumberOfRegions() << " regions, " << faces
              << " boundary faces, residual variance " << variance << ", " << wrong << " wrong labels\n";
    constexpr size_t BrickFaces = size_t{ 2 } * (300 * 400 + 300 * 15 + 400 * 15);
    return segmenter->GetNumberOfRegions() == 2 && faces == BrickFaces && wrong == 0 && std::abs(variance - 85) < 0.05
             ? EXIT_SUCCESS
             : EXIT_FAILURE;
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
