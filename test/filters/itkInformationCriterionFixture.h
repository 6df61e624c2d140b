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
#ifndef itkInformationCriterionFixture_h
#define itkInformationCriterionFixture_h

#include "icsegOracle.h"

#include "itkInformationCriterionSegmentationImageFilter.h"

#include "itkBoxImageFilter.h"
#include "itkImageRegionIterator.h"
#include "itkPipelineMonitorImageFilter.h"
#include "itkStreamingImageFilter.h"

namespace itk::icseg::oracle
{
using ImageType = Image<double, 3>;
using LabelImageType = Image<unsigned short, 3>;
using Segmenter = InformationCriterionSegmentationImageFilter<ImageType>;
using Monitor = PipelineMonitorImageFilter<ImageType>;
using Streamer = StreamingImageFilter<LabelImageType, LabelImageType>;

template <typename TImage = ImageType>
typename TImage::Pointer
ToImage(const Picture & picture)
{
  typename TImage::RegionType region;
  for (unsigned int axis = 0; axis < TImage::ImageDimension; ++axis)
  {
    region.SetIndex(axis, 5 - 7 * static_cast<int>(axis));
    region.SetSize(axis, picture.grid.size[axis]);
  }
  auto image = TImage::New();
  image->SetRegions(region);
  image->Allocate();
  std::transform(picture.values.begin(), picture.values.end(), image->GetBufferPointer(), [](double value) {
    return static_cast<typename TImage::PixelType>(value);
  });
  return image;
}

template <typename TFilter>
Labels
Output(const TFilter & filter)
{
  filter->UpdateLargestPossibleRegion();
  const auto * output = filter->GetOutput();
  return Labels(output->GetBufferPointer(),
                output->GetBufferPointer() + output->GetBufferedRegion().GetNumberOfPixels());
}

/** Averages each pixel with the one in the next slice, so it needs a halo. */
class HaloFilter : public BoxImageFilter<ImageType, ImageType>
{
public:
  using Pointer = SmartPointer<HaloFilter>;
  itkNewMacro(HaloFilter);

protected:
  HaloFilter()
  {
    this->SetRadius(1);
  }

  void
  DynamicThreadedGenerateData(const ImageType::RegionType & region) override
  {
    const ImageType * input = this->GetInput();
    for (ImageRegionIterator<ImageType> pixel(this->GetOutput(), region); !pixel.IsAtEnd(); ++pixel)
    {
      auto next = pixel.GetIndex();
      next[2] = std::min(next[2] + 1, input->GetLargestPossibleRegion().GetUpperIndex()[2]);
      pixel.Set((input->GetPixel(pixel.GetIndex()) + input->GetPixel(next)) / 2);
    }
  }
};

class Filters : public testing::Test
{
protected:
  Filters()
  {
    m_Segmenter->SetInput(m_Image);
  }

  /** The image as the output of a pipeline that produces only what is asked for. */
  const ImageType *
  Streamed()
  {
    m_Halo->SetInput(m_Image);
    m_Monitor->SetInput(m_Halo->GetOutput());
    m_Monitor->ClearPipelineOnGenerateOutputInformationOff();
    return m_Monitor->GetOutput();
  }

  /** Checks the requests since the last call, for 10 divisions. */
  void
  ExpectStreamed(unsigned int passes)
  {
    EXPECT_GE(m_Monitor->GetNumberOfUpdates(), 10U);
    EXPECT_LE(m_Monitor->GetNumberOfUpdates(), 10 * passes + 2);
    for (const auto & region : m_Monitor->GetUpdatedBufferedRegions())
    {
      EXPECT_EQ(region.GetSize(2), 8U);
    }
    m_Monitor->ClearPipelineSavedInformation();
  }

  Random              m_Random{ 30 };
  Picture             m_Truth{ Garden({ 44, 40, 80 }) };
  Picture             m_Picture{ m_Truth.Noisy(4, m_Random) };
  ImageType::Pointer  m_Image{ ToImage(m_Picture) };
  Segmenter::Pointer  m_Segmenter{ Segmenter::New() };
  HaloFilter::Pointer m_Halo{ HaloFilter::New() };
  Monitor::Pointer    m_Monitor{ Monitor::New() };
};
} // namespace itk::icseg::oracle

#endif
