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
// What runs again after a change, and inputs and outputs beyond the first.
#include "itkInformationCriterionFixture.h"

#include "itkInformationCriterionBoxImageFilter.h"
#include "itkInformationCriterionCalculator.h"
#include "itkInformationCriterionClassifierImageFilter.h"
#include "itkInformationCriterionObjectImageFilter.h"
#include "itkInformationCriterionParticleImageFilter.h"
#include "itkInformationCriterionSeededImageFilter.h"
#include "itkRegionMeanImageFilter.h"

#include "itkRGBPixel.h"

using namespace itk::icseg::oracle;
using itk::icseg::Task;

TEST_F(Filters, SeeAnEditToTheOutputOfALiveFilter)
{
  m_Halo->SetInput(m_Image);
  m_Segmenter->SetInput(m_Halo->GetOutput());
  const auto calculator = itk::InformationCriterionCalculator<ImageType>::New();
  calculator->SetImage(m_Halo->GetOutput());
  calculator->SetLabelImage(ToImage(m_Truth));
  EXPECT_GT(Count(Output(m_Segmenter)), 1U);
  calculator->UpdateLargestPossibleRegion();
  EXPECT_GT(calculator->GetResidualSumOfSquares(), 0.0);

  m_Halo->GetOutput()->FillBuffer(2.0);
  m_Halo->GetOutput()->Modified();
  EXPECT_EQ(Count(Output(m_Segmenter)), 1U);
  calculator->UpdateLargestPossibleRegion();
  EXPECT_EQ(calculator->GetResidualSumOfSquares(), 0.0);
}

TEST_F(Filters, LeaveImagesInMemoryRequestedWhole)
{
  m_Segmenter->SetNumberOfStreamDivisions(10);
  for (const ImageType * input : { static_cast<const ImageType *>(m_Image), Streamed() })
  {
    m_Segmenter->SetInput(input);
    m_Segmenter->Update();
    EXPECT_EQ(m_Image->GetRequestedRegion(), m_Image->GetLargestPossibleRegion());
  }
}

TEST_F(Filters, RepaintObjectsAtAnotherWeightWithoutReading)
{
  const auto objects = itk::InformationCriterionObjectImageFilter<ImageType>::New();
  objects->SetInput(Streamed());
  objects->SetNumberOfStreamDivisions(10);
  const Labels usual = Output(objects);
  EXPECT_GT(Agreement(Components(m_Truth), usual), 0.98);
  ExpectStreamed(objects->GetNumberOfPasses());

  objects->SetObjectPenaltyWeight(1e6);
  EXPECT_EQ(Count(Output(objects)), 1U);
  objects->SetObjectPenaltyWeight(1);
  EXPECT_EQ(Output(objects), usual);
  EXPECT_LE(m_Monitor->GetNumberOfUpdates(), 1U) << "only the pipeline's own request for the first piece";

  objects->SetNoiseStandardDeviation(1e3);
  objects->SetObjectPenaltyWeight(1.1);
  EXPECT_EQ(Count(Output(objects)), 1U) << "another parameter needs another search";
}

TEST_F(Filters, GrowNewSeedsInFewerPasses)
{
  const auto grower = itk::InformationCriterionSeededImageFilter<ImageType>::New();
  grower->SetInput(m_Image);
  EXPECT_PRED2(Mentions, Complaint([&] { grower->Update(); }), "SeedImage");

  Picture    marks = m_Truth.Map([&](double level) { return m_Random.Below(500) == 0 ? level + 1 : 0; });
  const auto seeds = ToImage<LabelImageType>(marks);
  grower->SetSeedImage(seeds);
  EXPECT_GT(Agreement(Components(m_Truth), Output(grower)), 0.995);
  const unsigned int passes = grower->GetNumberOfPasses();

  marks.values[0] = seeds->GetBufferPointer()[0] = 77;
  seeds->Modified();
  EXPECT_EQ(Output(grower), LabelsOf(Apply(Task::Seeds, m_Picture, {}, &marks), marks.grid));
  EXPECT_LT(grower->GetNumberOfPasses(), passes);

  m_Image->Modified();
  grower->Update();
  EXPECT_EQ(grower->GetNumberOfPasses(), passes);
}

TEST_F(Filters, TakeChannelsAsComponentsOrAsImages)
{
  const auto bytes = [&](double contrast) {
    return m_Truth.Map([&](double level) { return std::round(100 + contrast * level + 4 * m_Random.Normal()); });
  };
  const std::array channels{ bytes(0), bytes(6), bytes(-3) };
  m_Segmenter->SetInput(ToImage(channels[0]));
  m_Segmenter->AddChannelImage(ToImage<itk::Image<short, 3>>(channels[1]));
  m_Segmenter->AddChannelImage(ToImage(channels[2]));
  const Labels expected = Output(m_Segmenter);
  EXPECT_GT(Agreement(Components(m_Truth), expected), 0.999);
  EXPECT_NEAR(m_Segmenter->GetRegionMeansOfChannel(1).front(), 124, 0.1);

  const auto check = [&](auto image) {
    using Type = typename decltype(image)::ObjectType;
    image->SetRegions(m_Image->GetLargestPossibleRegion());
    image->SetNumberOfComponentsPerPixel(3);
    image->Allocate();
    auto * components = reinterpret_cast<itk::icseg::ComponentOf<Type> *>(image->GetBufferPointer());
    for (size_t index = 0; index < 3 * expected.size(); ++index)
    {
      components[index] = channels[index % 3].values[index / 3];
    }
    const auto segmenter = itk::InformationCriterionSegmentationImageFilter<Type>::New();
    segmenter->SetInput(image);
    segmenter->SetNumberOfStreamDivisions(4);
    EXPECT_EQ(Output(segmenter), expected);

    const auto means = itk::RegionMeanImageFilter<Type, itk::VectorImage<float, 3>>::New();
    means->SetInput(image);
    means->SetLabelImage(segmenter->GetOutput());
    means->Update();
    EXPECT_NEAR(means->GetOutput()->GetBufferPointer()[2], 88, 0.1);
  };
  check(itk::VectorImage<float, 3>::New());
  check(itk::Image<itk::RGBPixel<unsigned char>, 3>::New());
  check(itk::Image<itk::Vector<double, 3>, 3>::New());

  m_Segmenter->ClearChannelImages();
  EXPECT_EQ(Count(Output(m_Segmenter)), 1U);
}

TEST_F(Filters, PutOutTheBiasFieldAndTheFractions)
{
  Picture image = m_Truth;
  for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
  {
    const double gain = 0.785 + 0.01 * static_cast<double>(pixel % 44);
    image.values[pixel] = (100 + 20 * image.values[pixel]) * gain + 2 * m_Random.Normal();
  }
  const auto classifier = itk::InformationCriterionClassifierImageFilter<ImageType>::New();
  classifier->SetInput(ToImage(image));
  classifier->BiasCorrectionOn();

  // A consumer of the fractions alone drives the filter, in pieces.
  using Fractions = itk::VectorImage<float, 3>;
  const auto streamer = itk::StreamingImageFilter<Fractions, Fractions>::New();
  streamer->SetInput(classifier->GetFractionImage());
  streamer->Update();
  ASSERT_EQ(streamer->GetOutput()->GetNumberOfComponentsPerPixel(), 5U);
  EXPECT_EQ(streamer->GetOutput()->GetBufferPointer()[2], 1.0F) << "the background is the middle class";

  EXPECT_EQ(Output(classifier).front(), 3U);
  const float * field = classifier->GetBiasFieldImage()->GetBufferPointer();
  EXPECT_NEAR(field[0], 0.785, 0.01);
  EXPECT_NEAR(field[43], 1.215, 0.01);
}

TEST_F(Filters, AskOnlyForTheSurroundingsOfABox)
{
  const auto picker = itk::InformationCriterionBoxImageFilter<ImageType>::New();
  picker->SetInput(Streamed());

  // The blob's core. The image starts at the index (5, -2, -9).
  const ImageType::IndexType middle{ 20, 12, 31 };
  picker->AddBox({ { 14, 6, 20 }, { 13, 13, 22 } });
  picker->Update();
  EXPECT_EQ(picker->GetOutput()->GetPixel(middle), 1);
  ASSERT_GT(m_Monitor->GetNumberOfUpdates(), 0U);
  for (const auto & region : m_Monitor->GetUpdatedBufferedRegions())
  {
    EXPECT_LT(region.GetNumberOfPixels(), m_Picture.values.size() / 4);
  }
  picker->AddOutsidePoint(middle);
  picker->Update();
  EXPECT_EQ(picker->GetOutput()->GetPixel(middle), 0);
}

TEST_F(Filters, FindTheParticlesThatTheEngineDoes)
{
  const auto particles = itk::InformationCriterionParticleImageFilter<ImageType>::New();
  particles->SetInput(m_Image);
  particles->DarkParticlesOn();
  particles->SetDiameter(12);
  itk::icseg::Parameters parameters;
  parameters.darkParticles = true;
  parameters.diameter = 12;
  EXPECT_EQ(Output(particles), LabelsOf(Apply(Task::Particles, m_Picture, parameters), m_Picture.grid));
  EXPECT_GT(particles->GetNumberOfRegions(), 0U);
  EXPECT_EQ(particles->GetEstimatedDiameter(), 12);
}

TEST_F(Filters, HeedTheTolerancesOfTheirGrids)
{
  const auto mask = ToImage<itk::Image<unsigned char, 3>>(m_Truth);
  mask->SetOrigin(ImageType::PointType(0.2));
  m_Segmenter->SetMaskImage(mask);
  EXPECT_THROW(m_Segmenter->Update(), itk::ExceptionObject);
  m_Segmenter->SetCoordinateTolerance(0.5);
  EXPECT_EQ(Count(Output(m_Segmenter)), 4U);
}
