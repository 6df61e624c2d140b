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

#include "itkLabelMeasuresCalculator.h"

#include "itkLabelImageToShapeLabelMapFilter.h"
#include "itkLabelStatisticsImageFilter.h"

using namespace itk::icseg::oracle;

TEST_F(Filters, MeasureWhatTheFiltersOfITKDo)
{
  const Labels                pieces = Components(m_Truth);
  const auto                  labels = ToImage<LabelImageType>({ m_Truth.grid, { pieces.begin(), pieces.end() } });
  const std::array<double, 3> spacing{ 1.0, 1.1, 0.6 };
  labels->SetSpacing(spacing.data());
  m_Image->SetSpacing(spacing.data());

  const auto measures = itk::LabelMeasuresCalculator<ImageType>::New();
  measures->SetImage(m_Image);
  measures->SetLabelImage(labels);
  measures->AddMeasuredImage(labels);
  measures->SetNumberOfStreamDivisions(5);
  measures->Compute();
  const auto statistics = itk::LabelStatisticsImageFilter<ImageType, LabelImageType>::New();
  statistics->SetInput(m_Image);
  statistics->SetLabelInput(labels);
  statistics->Update();
  const auto shapes = itk::LabelImageToShapeLabelMapFilter<LabelImageType>::New();
  shapes->SetInput(labels);
  shapes->Update();

  ASSERT_EQ(measures->GetMeasure("label"), (std::vector<double>{ 1, 2, 3, 4, 5 }));
  EXPECT_EQ(measures->GetMeasure("mean_2"), measures->GetMeasure("label"));
  for (unsigned short label = 1; label <= 5; ++label)
  {
    const auto   of = [&](const char * name) { return measures->GetMeasure(name)[label - 1]; };
    const auto * shape = shapes->GetOutput()->GetLabelObject(label);
    EXPECT_EQ(of("pixels"), statistics->GetCount(label));
    EXPECT_NEAR(of("mean"), statistics->GetMean(label), 1e-5);
    EXPECT_NEAR(of("sd"), statistics->GetSigma(label), 1e-3);
    EXPECT_NEAR(of("min"), statistics->GetMinimum(label), 1e-5);
    EXPECT_NEAR(of("max"), statistics->GetMaximum(label), 1e-5);
    EXPECT_NEAR(of("volume_ml"), shape->GetPhysicalSize() / 1000, 1e-9);
    EXPECT_NEAR(of("diameter"), 2 * shape->GetEquivalentSphericalRadius(), 1e-6);
    EXPECT_NEAR(of("centroid_z"), shape->GetCentroid()[2], 1e-6);
    EXPECT_NEAR(of("major_axis") / of("minor_axis"),
                std::sqrt(shape->GetPrincipalMoments()[2] / shape->GetPrincipalMoments()[0]),
                0.1);
    EXPECT_NEAR(of("surface") / shape->GetPerimeter(), 1.0, 0.08) << "both are estimates, and differ most on the bar";
    EXPECT_EQ(of("touches_border"), shape->GetNumberOfPixelsOnBorder() > 0);
  }
  EXPECT_THROW(measures->GetMeasure("colour"), itk::ExceptionObject);
}
