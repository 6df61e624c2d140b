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

namespace
{
const Coordinates Size{ 180, 180, 1 };

Picture
Tiles()
{
  return Picture::Draw(
    Size, [](double x, double y, double) { return 1 + (static_cast<int>(9 * x) + 2 * static_cast<int>(9 * y)) % 3; });
}

Parameters
Corrected()
{
  Parameters parameters;
  parameters.biasCorrection = true;
  parameters.numberOfClasses = 3;
  return parameters;
}

std::vector<float>
FieldOf(const Segmentation & result)
{
  std::vector<float> field(Size[0] * Size[1]);
  result.PaintBiasField({ {}, Size }, field.data());
  return field;
}
} // namespace

TEST(BiasField, IsRecoveredAndLetsTheClassesBeFound)
{
  Random        random(70);
  const Picture truth = Tiles();
  const Picture gain = Picture::Draw(Size, [](double x, double y, double) { return 0.7 + 0.4 * x + 0.3 * y * y; });
  Picture       image = truth;
  for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
  {
    image.values[pixel] = (60 + 30 * truth.values[pixel]) * gain.values[pixel] + 4 * random.Normal();
  }
  const Labels expected(truth.values.begin(), truth.values.end());
  Parameters   plain = Corrected();
  plain.biasCorrection = false;
  EXPECT_GT(Agreement(expected, LabelsOf(Apply(Task::Classes, image, plain), truth.grid)), 0.999);
  plain.shading = ShadingEnum::None;
  EXPECT_LT(Agreement(expected, LabelsOf(Apply(Task::Classes, image, plain), truth.grid)), 0.9);

  const Segmentation result = Apply(Task::Classes, image, Corrected());
  EXPECT_GT(Agreement(expected, LabelsOf(result, truth.grid)), 0.999);
  const std::vector<float> field = FieldOf(result);
  for (size_t pixel = 0; pixel < field.size(); pixel += 97)
  {
    EXPECT_NEAR(field[pixel], gain.values[pixel], 0.02);
  }
}

TEST(BiasField, IsNotMadeUpAndNeedsPositiveValues)
{
  Random  random(71);
  Picture image;
  for (const double sigma : { 1.0, 4.0, 8.0, 12.0 })
  {
    image = Tiles().Map([&](double level) { return 60 + 30 * level + sigma * random.Normal(); });
    EXPECT_EQ(FieldOf(Apply(Task::Classes, image, Corrected())), std::vector<float>(image.values.size(), 1)) << sigma;
  }
  const Picture hounsfield = image.Map([](double value) { return 10 * value - 1500; });
  EXPECT_PRED2(Mentions, Complaint([&] { Apply(Task::Classes, hounsfield, Corrected()); }), "negative");
}

TEST(Tissues, ADriftingOneIsNotSliced)
{
  Random  random(72);
  Picture image = Tiles();
  for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
  {
    image.values[pixel] = 30 * image.values[pixel] + 0.05 * static_cast<double>(pixel % Size[0]) + random.Normal();
  }
  EXPECT_EQ(Apply(Task::Classes, image).GetSummary().regions.size(), 3U);
}

TEST(Tissues, BlurTakesNone)
{
  // Three small squares lie in a large ground. The ramps to the far levels hold more pixels than the near square does.
  Random        random(77);
  const Picture truth = Picture::Draw({ 200, 200, 1 }, [](double x, double y, double) {
    const auto isIn = [&](double left, double top, double side) {
      return x > left && x < left + side && y > top && y < top + side;
    };
    return isIn(0.1, 0.1, 0.35) ? 0 : isIn(0.55, 0.55, 0.35) ? 100 : isIn(0.6, 0.15, 0.2) ? 53 : 50;
  });
  const Picture image = Blurred(truth).Map([&](double level) { return level + 0.3 * random.Normal(); });
  for (const unsigned int count : { 0, 4 })
  {
    Parameters parameters;
    parameters.numberOfClasses = count;
    const Segmentation result = Apply(Task::Classes, image, parameters);
    EXPECT_EQ(result.GetSummary().regions.size(), 4U);
    EXPECT_GT(Agreement(Components(truth), LabelsOf(result, image.grid)), 0.97) << count;
  }
}

TEST(Tissues, APixelGoesToTheOneThatFillsMostOfIt)
{
  // Tissue of 100 fills 10 columns, 60% of 25 others, and 44% of one. The means, 0.4 and 71, would part at 36.
  const auto share = [](size_t column) {
    return column < 10 ? 1.0 : column == 130 ? 0.44 : column < 112 && column % 4 == 3 && column > 11 ? 0.6 : 0.0;
  };
  Random        random(74);
  const Picture image = Picture::Draw({ 140, 60, 1 }, [&](double x, double, double) {
    return 100 * share(static_cast<size_t>(140 * x)) + random.Normal();
  });
  Parameters    parameters;
  parameters.numberOfClasses = 2;
  const Segmentation result = Apply(Task::Classes, image, parameters);
  const Labels       labels = LabelsOf(result, image.grid);
  for (size_t pixel = 0; pixel < labels.size(); ++pixel)
  {
    ASSERT_EQ(labels[pixel], share(pixel % 140) > 0.5 ? 2U : 1U) << pixel;
  }
  EXPECT_NEAR(result.GetSummary().regions.back().mean, (10 * 100 + 25 * 60) / 35.0, 0.1);
}

TEST(Fractions, APixelBetweenTwoClassesHoldsNoThird)
{
  // Columns of 0, 100 and 50. The one between the first two is 40% of the second, which is near the third's level.
  Random        random(73);
  const Picture image = Picture::Draw({ 90, 60, 1 }, [&](double x, double, double) {
    const auto column = static_cast<int>(90 * x);
    return (column < 30 ? 0 : column == 30 ? 40 : column < 60 ? 100 : 50) + 0.5 * random.Normal();
  });
  Parameters    parameters;
  parameters.numberOfClasses = 3;
  MemorySource                      source(image.values.data(), image.grid);
  std::vector<std::array<float, 3>> shares(90);
  Apply(Task::Classes, image, parameters)
    .PaintFractions({ { 0, 20, 0 }, { 90, 21, 1 } }, { image.grid, &source }, shares.front().data());
  for (const auto & [column, expected] : std::map<int, std::array<float, 3>>{
         { 10, { 1, 0, 0 } }, { 30, { 0.6F, 0, 0.4F } }, { 45, { 0, 0, 1 } }, { 80, { 0, 1, 0 } } })
  {
    for (size_t kind = 0; kind < expected.size(); ++kind)
    {
      EXPECT_NEAR(shares[column][kind], expected[kind], 0.02) << column;
    }
  }
}

TEST(Tissues, HotPixelsTakeNone)
{
  Random        random(75);
  const Picture truth = Picture::Draw({ 60, 50, 40 }, [](double x, double, double) { return 1 + std::floor(3 * x); });
  Picture       image = truth.Map([&](double tissue) { return 10 * tissue + random.Normal(); });
  for (int hot = 0; hot < 10; ++hot)
  {
    image.values[random.Below(static_cast<int>(image.values.size()))] = 30000;
  }
  Parameters parameters;
  parameters.numberOfClasses = 3;
  EXPECT_GT(Agreement(Components(truth), LabelsOf(Apply(Task::Classes, image, parameters), image.grid)), 0.99);
}

TEST(Tissues, ALabelImageWithSpecksKeepsItsValues)
{
  Random        random(76);
  const Picture truth = Picture::Draw({ 48, 48, 48 }, [](double x, double y, double z) {
    return 1 + std::fmod(std::floor(12 * x) + std::floor(12 * y) + std::floor(12 * z), 3);
  });
  const Picture image =
    truth.Map([&](double label) { return random.Below(30) == 0 ? std::fmod(label, 3) + 1 : label; });
  Parameters parameters;
  parameters.numberOfClasses = 3;
  const Labels labels = LabelsOf(Apply(Task::Classes, image, parameters), image.grid);
  const int    right =
    std::inner_product(labels.begin(), labels.end(), truth.values.begin(), 0, std::plus<>(), std::equal_to<>());
  EXPECT_GT(right, 0.95 * static_cast<double>(labels.size()));
}
