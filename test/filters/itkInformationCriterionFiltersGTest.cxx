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
#include "itkInformationCriterionFixture.h"

#include "itkInformationCriterionCalculator.h"
#include "itkInformationCriterionClassifierImageFilter.h"
#include "itkInformationCriterionMergeImageFilter.h"
#include "itkRegionCompetitionImageFilter.h"
#include "itkRegionFusionImageFilter.h"
#include "itkRegionMeanImageFilter.h"

#include "itkImageFileReader.h"
#include "itkImageFileWriter.h"
#include "itkMetaImageIO.h"

using namespace itk::icseg::oracle;
using itk::icseg::Task;

TEST_F(Filters, KeepTheGeometry)
{
  m_Image->SetOrigin(ImageType::PointType(-3.5));
  m_Image->SetSpacing(ImageType::SpacingType(0.25));
  auto direction = m_Image->GetDirection();
  direction[1][1] = -1;
  m_Image->SetDirection(direction);
  EXPECT_GT(Agreement(Components(m_Truth), Output(m_Segmenter)), 0.999);
  const LabelImageType * labels = m_Segmenter->GetOutput();
  EXPECT_EQ(labels->GetBufferedRegion(), m_Image->GetLargestPossibleRegion());
  EXPECT_EQ(labels->GetOrigin(), m_Image->GetOrigin());
  EXPECT_EQ(labels->GetSpacing(), m_Image->GetSpacing());
  EXPECT_EQ(labels->GetDirection(), direction);
  EXPECT_EQ(m_Segmenter->GetNumberOfRegions(), 5U);
}

TEST_F(Filters, TakeOtherPixelTypesInTwoDimensions)
{
  using Slice = itk::Image<signed char, 2>;
  const Picture picture =
    Pinwheel({ 90, 80, 1 }).Noisy(3, m_Random).Map([](double value) { return std::round(5 * value); });
  const auto filter = itk::InformationCriterionSegmentationImageFilter<Slice, itk::Image<long, 2>>::New();
  filter->SetInput(ToImage<Slice>(picture));
  EXPECT_EQ(Output(filter), Segment(picture));
}

TEST_F(Filters, RunAgainAfterEachKindOfChange)
{
  const Labels first = Output(m_Segmenter);
  m_Segmenter->SetMaximumNumberOfRegions(2);
  EXPECT_EQ(Count(Output(m_Segmenter)), 2U);
  m_Segmenter->SetMaximumNumberOfRegions(0);

  const auto mask = ToImage<itk::Image<unsigned char, 3>>(m_Truth);
  m_Segmenter->SetMaskImage(mask);
  EXPECT_EQ(Count(Output(m_Segmenter)), 4U);
  mask->FillBuffer(1);
  mask->Modified();
  EXPECT_EQ(Output(m_Segmenter), first);

  m_Segmenter->SetInput(Streamed());
  EXPECT_GE(Count(Output(m_Segmenter)), 5U);
  m_Image->FillBuffer(2.0);
  m_Image->Modified();
  EXPECT_EQ(Count(Output(m_Segmenter)), 1U);
}

TEST_F(Filters, AbortAndRecover)
{
  bool aborts = true;
  m_Segmenter->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    if (aborts && m_Segmenter->GetProgress() > 0.2F)
    {
      m_Segmenter->AbortGenerateDataOn();
    }
  });
  EXPECT_THROW(m_Segmenter->Update(), itk::ProcessAborted);
  EXPECT_EQ(m_Segmenter->GetNumberOfRegions(), 0U);
  aborts = false;
  m_Segmenter->SetNumberOfWorkUnits(3);
  EXPECT_EQ(Output(m_Segmenter), Segment(m_Picture));
}

TEST_F(Filters, ThrowExceptionsThatNameTheCause)
{
  const auto complaint = [this] { return Complaint([this] { m_Segmenter->Update(); }); };
  m_Segmenter->SetPenaltyWeight(-1.0);
  EXPECT_THROW(m_Segmenter->Update(), itk::ExceptionObject);
  EXPECT_PRED2(Mentions, complaint(), "penalty weight");
  m_Segmenter->SetPenaltyWeight(1.0);

  const auto mask = ToImage(m_Truth);
  mask->SetOrigin(ImageType::PointType(1.0));
  m_Segmenter->SetMaskImage(mask);
  EXPECT_PRED2(Mentions, complaint(), "mask is on another grid than the image: its origin");
  m_Segmenter->SetMaskImage(nullptr);
  m_Segmenter->SetInitialLabelImage(ToImage(Garden({ 3, 3, 3 })));
  EXPECT_PRED2(Mentions, complaint(), "label image is on another grid than the image: its size");

  const auto narrow = itk::InformationCriterionSegmentationImageFilter<ImageType, itk::Image<unsigned char, 3>>::New();
  narrow->SetInput(m_Image);
  narrow->SetTargetNumberOfRegions(256);
  EXPECT_PRED2(Mentions, Complaint([&] { narrow->Update(); }), "holds at most 255");
}

TEST_F(Filters, PrintTheirParameters)
{
  m_Segmenter->SetCriterion(itk::InformationCriterionEnums::Criterion::BIC);
  std::ostringstream text;
  m_Segmenter->Print(text);
  for (const char * line : { "InformationCriterionSegmentationImageFilter",
                             "Criterion::BIC",
                             "RefineBoundaries: 1",
                             "MaximumNumberOfRegions: 0" })
  {
    EXPECT_PRED2(Mentions, text.str(), line);
  }
}

TEST_F(Filters, StreamUnderStreamingImageFilterAndAWriter)
{
  m_Segmenter->SetInput(Streamed());
  m_Segmenter->SetNumberOfStreamDivisions(10);
  const auto streamer = Streamer::New();
  streamer->SetInput(m_Segmenter->GetOutput());
  streamer->SetNumberOfStreamDivisions(40);
  const Labels streamed = Output(streamer);
  ExpectStreamed(m_Segmenter->GetNumberOfPasses());
  EXPECT_EQ(m_Segmenter->GetOutput()->GetBufferedRegion().GetSize(2), 2U);

  m_Halo->Modified();
  const auto writer = itk::ImageFileWriter<LabelImageType>::New();
  writer->SetInput(m_Segmenter->GetOutput());
  writer->SetImageIO(itk::MetaImageIO::New());
  writer->SetFileName(testing::TempDir() + "icsegStreamed" + std::to_string(std::random_device()()) + ".mha");
  writer->SetNumberOfStreamDivisions(20);
  writer->Update();
  ExpectStreamed(m_Segmenter->GetNumberOfPasses());
  EXPECT_EQ(m_Segmenter->GetOutput()->GetBufferedRegion().GetSize(2), 4U);
  const auto reader = itk::ImageFileReader<LabelImageType>::New();
  reader->SetImageIO(itk::MetaImageIO::New());
  reader->SetFileName(writer->GetFileName());
  EXPECT_EQ(Output(reader), streamed);
  std::remove(writer->GetFileName());

  m_Segmenter->SetNumberOfStreamDivisions(1);
  EXPECT_EQ(Output(m_Segmenter), streamed);
}

TEST_F(Filters, StreamAMaskThatSharesTheImagesSource)
{
  const auto mask = HaloFilter::New();
  mask->SetInput(Streamed());
  m_Segmenter->SetInput(Streamed());
  m_Segmenter->SetMaskImage(mask->GetOutput());
  m_Segmenter->SetNumberOfStreamDivisions(7);
  const Labels streamed = Output(m_Segmenter);
  m_Segmenter->SetNumberOfStreamDivisions(1);
  EXPECT_EQ(Output(m_Segmenter), streamed);
}

TEST_F(Filters, EachStageStreamsAndDoesItsTask)
{
  Streamed();
  m_Halo->Update();
  const Picture picture{ m_Picture.grid,
                         { m_Halo->GetOutput()->GetBufferPointer(),
                           m_Halo->GetOutput()->GetBufferPointer() + m_Picture.values.size() } };
  const Picture given = Rings(m_Picture.grid.size);
  const auto    check = [&](auto filter, Task task, const Picture * labels) {
    m_Halo->GetOutput()->ReleaseData();
    filter->SetInput(Streamed());
    filter->SetNumberOfStreamDivisions(10);
    EXPECT_EQ(Output(filter), LabelsOf(Apply(task, picture, {}, labels), picture.grid)) << filter->GetNameOfClass();
    ExpectStreamed(filter->GetNumberOfPasses());
  };
  const auto withLabels = [&](auto filter) {
    filter->SetLabelImage(ToImage<itk::Image<unsigned long, 3>>(given));
    return filter;
  };
  check(itk::RegionFusionImageFilter<ImageType>::New(), Task::Fusion, nullptr);
  check(itk::InformationCriterionClassifierImageFilter<ImageType>::New(), Task::Classes, nullptr);
  check(withLabels(itk::InformationCriterionMergeImageFilter<ImageType>::New()), Task::Merging, &given);
  check(withLabels(itk::RegionCompetitionImageFilter<ImageType>::New()), Task::Competition, &given);
}

TEST_F(Filters, MeansAndTheCalculatorStreamTheirLabels)
{
  const ImageType::Pointer noisy = m_Image;
  const Picture            columns = Picture::Draw(m_Truth.grid.size, [](double x, double, double) { return x > 0.5; });
  m_Image = ToImage(columns);

  const auto means = itk::RegionMeanImageFilter<ImageType>::New();
  means->SetInput(ToImage(columns.Map([&](double value) { return 10 + 5 * value + m_Random.Uniform(); })));
  means->SetLabelImage(Streamed());
  means->SetNumberOfStreamDivisions(10);
  const Picture expected = columns.Map([](double value) { return 10 + 5 * value; });
  EXPECT_EQ(Output(means), Labels(expected.values.begin(), expected.values.end()));
  ExpectStreamed(1);

  const auto calculator = itk::InformationCriterionCalculator<ImageType>::New();
  EXPECT_THROW(calculator->Compute(), itk::ExceptionObject);
  calculator->SetImage(noisy);
  calculator->SetLabelImage(Streamed());
  calculator->SetImageModel(itk::InformationCriterionEnums::ImageModel::Ideal);
  calculator->SetNumberOfStreamDivisions(10);
  calculator->Compute();
  calculator->Compute();
  ExpectStreamed(1);
  const Recount recount(m_Picture, Components(columns));
  EXPECT_NEAR(calculator->GetMDL(), recount.Value(), 1e-5);
  EXPECT_NEAR(calculator->GetAIC(), recount.Value(itk::InformationCriterionEnums::Criterion::AIC), 1e-5);
  EXPECT_NEAR(calculator->GetBoundaryTerm(), 40 * 80 * std::log(3), 1e-9);

  m_Image->FillBuffer(0.0);
  m_Image->Modified();
  calculator->Compute();
  EXPECT_EQ(calculator->GetNumberOfRegions(), 1U);
}
