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
#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

TEST(AwkwardImages, WithoutNoiseGiveTheirFlatAreas)
{
  const auto constant = [](double, double, double) { return 7.0; };
  Picture    dot = Picture::Draw({ 40, 40, 1 }, constant);
  dot.values[100] = 8.0;
  for (const Picture & image : { Picture::Draw({ 1, 1, 1 }, constant),
                                 Picture::Draw({ 40, 70, 9 }, constant),
                                 dot,
                                 Pinwheel({ 150, 140, 1 }),
                                 Garden({ 40, 40, 40 }) })
  {
    EXPECT_EQ(Segment(image), Components(image));
    EXPECT_EQ(Segment(image, Ideal()), Components(image));
  }
}

TEST(AwkwardImages, AxesOfOnePixelDoNotMatter)
{
  Random       random(16);
  Picture      row = Picture::Draw({ 5000, 1, 1 }, [](double x, double, double) { return x > 0.3; });
  const Labels halves = Components(row);
  row = row.Noisy(8, random);
  for (const Coordinates & size : { Coordinates{ 5000, 1, 1 }, Coordinates{ 1, 5000, 1 }, Coordinates{ 1, 1, 5000 } })
  {
    EXPECT_EQ(Segment({ { size }, row.values }), halves);
  }
  const Picture slice = Garden({ 150, 140, 1 }).Noisy(1, random);
  for (const Coordinates & size : { Coordinates{ 150, 1, 140 }, Coordinates{ 1, 150, 140 } })
  {
    EXPECT_EQ(Segment({ { size }, slice.values }), Segment(slice));
  }
}

TEST(AwkwardImages, UnitsDoNotMatter)
{
  Random        random(17);
  const Picture image = Garden({ 100, 100, 1 }).Noisy(2, random);
  for (const Parameters & parameters : { Parameters{}, Ideal() })
  {
    const Labels plain = Segment(image, parameters);
    for (const double scale : { 1e-300, -1.0, 1e300 })
    {
      EXPECT_GT(Agreement(plain, Segment(image.Map([scale](double value) { return scale * value; }), parameters)),
                0.999)
        << scale;
    }
    EXPECT_GT(Agreement(plain, Segment(image.Map([](double value) { return value + 1e11; }), parameters)), 0.999);
  }
}

TEST(AwkwardImages, AHugeOutlierIsOneMoreRegion)
{
  Random  random(18);
  Picture image = Garden({ 100, 100, 1 }).Noisy(3, random);
  image.values[0] = 3e38;
  EXPECT_EQ(Count(Segment(image)), 6U);
  EXPECT_EQ(Count(Segment(image, Ideal())), 6U);
}

TEST(AwkwardImages, MasksMayBeEmptyOrHaveIslands)
{
  const Picture image{ { { 6, 1, 1 } }, { 4, 4, 1e9, 4, INFINITY, 4 } };
  const auto    segment = [&](const std::vector<uint8_t> & mask) {
    MemorySource imageSource(image.values.data(), image.grid);
    MemorySource maskSource(mask.data(), image.grid);
    return LabelsOf(itk::icseg::Run(Task::Regions, { image.grid, &imageSource, &maskSource }, {}), image.grid);
  };
  EXPECT_EQ(segment({ 1, 255, 0, 1, 1, 1 }), (Labels{ 1, 1, 0, 2, 0, 3 }));
  EXPECT_EQ(segment({ 0, 0, 0, 0, 0, 0 }), Labels(6));
}

TEST(AwkwardImages, TinyOnesAndExtremeParametersGiveValidLabels)
{
  Random random(19);
  for (int trial = 0; trial < 600; ++trial)
  {
    const int     levels = 1 + random.Below(6);
    const Picture image = Picture::Draw({ 1 + random.Below(7), 1 + random.Below(5), 1 + random.Below(3) },
                                        [&](double, double, double) { return random.Below(levels); });
    Parameters    parameters;
    parameters.criterion = static_cast<CriterionEnum>(random.Below(3));
    parameters.imageModel = static_cast<ImageModelEnum>(random.Below(2));
    parameters.noiseModel = static_cast<NoiseModelEnum>(random.Below(5));
    parameters.noiseStandardDeviation = std::array{ 0.0, 0.0, 1e-300, 1.0, 1e300 }[random.Below(5)];
    parameters.penaltyWeight = std::array{ 1.0, 1e-12, 1e12 }[random.Below(3)];
    const Labels labels = Segment(image, parameters);
    ASSERT_EQ(labels, Components(image.grid, labels)) << "trial " << trial;
    ASSERT_GE(Apply(Task::Classes, image, parameters).GetSummary().regions.size(), 1U) << "trial " << trial;
  }
}

TEST(AwkwardImages, LabelsNeverWrapAround)
{
  const Picture steps = Picture::Draw({ 2560, 1, 1 }, [](double x, double, double) { return std::floor(256 * x); });
  std::vector<uint8_t> narrow(steps.values.size());
  EXPECT_PRED2(Mentions,
               Complaint([&] { Apply(Task::Regions, steps).PaintLabels(steps.grid.Whole(), narrow.data()); }),
               "256 labels");
}

TEST(AwkwardImages, ADiagonalLineInADrawingIsNoNoise)
{
  // Each of its pixels is a region, and they part two triangles.
  const Picture line = Picture::Draw({ 40, 40, 1 }, [](double x, double y, double) { return x == y; });
  EXPECT_EQ(Count(Segment(line)), 42U);
}
