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
#include "estimation/icsegCosineBasis.h"
#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
class LocalModel : public testing::TestWithParam<int>
{
protected:
  void
  ExpectRecovered(const Picture & image) const
  {
    const Labels labels = Segment(image);
    EXPECT_GE(Count(labels), 5U);
    EXPECT_LE(Count(labels), 8U);
    EXPECT_GT(Agreement(Components(m_Truth), labels), 0.96);
  }

  /** `valueAt` gets the true level, and a field that changes smoothly from about 0 to 1. */
  template <typename TValueAt>
  Picture
  UnderField(TValueAt && valueAt) const
  {
    Picture image = Picture::Draw(
      m_Truth.grid.size, [](double x, double y, double z) { return 0.6 * x + 0.4 * std::sin(2.5 * y) * (0.5 + z); });
    std::transform(m_Truth.values.begin(), m_Truth.values.end(), image.values.begin(), image.values.begin(), valueAt);
    return image;
  }

  Random  m_Random{ 15 };
  Picture m_Truth{ Garden(GetParam() == 2 ? Coordinates{ 220, 220, 1 } : Coordinates{ 72, 72, 56 }) };
};
} // namespace

TEST_P(LocalModel, ThePapersImageGetsNoFurtherPart)
{
  const Picture image = m_Truth.Noisy(2, m_Random);
  EXPECT_EQ(Segment(image), Segment(image, WithOneSigma()));
  EXPECT_TRUE(std::isnan(Apply(Task::Regions, image).GetSummary().shadingScale));
}

TEST_P(LocalModel, NoiseMayFollowTheLevel)
{
  const Picture counts = m_Truth.Map([&](double value) { return m_Random.Poisson(10 + 5 * value * value); });
  ExpectRecovered(counts);
  ExpectRecovered(m_Truth.Map([&](double value) { return (2 + value) * (1 + 0.1 * m_Random.Normal()); }));

  // The variance of a count is its mean.
  const auto curve = Apply(Task::Regions, counts).GetSummary().noiseCurve;
  ASSERT_GT(curve.size(), 2U);
  EXPECT_NEAR(curve.back()[1] / std::sqrt(curve.back()[0]), 1, 0.25);
}

TEST_P(LocalModel, NoiseMayDifferFromPlaceToPlace)
{
  ExpectRecovered(UnderField([&](double value, double field) { return value + (0.3 + field) * m_Random.Normal(); }));
}

TEST_P(LocalModel, HotAndDeadPixelsMakeNoRegions)
{
  ExpectRecovered(m_Truth.Noisy(4, m_Random).Map([&](double value) {
    const int lot = m_Random.Below(1000);
    return lot == 0 ? 500 : lot == 1 ? -100 : value;
  }));
}

TEST_P(LocalModel, ShadingDrawsNoBoundary)
{
  const Picture image =
    UnderField([&](double value, double field) { return value + 4 * field + 0.5 * m_Random.Normal(); });
  ExpectRecovered(image);
  EXPECT_GT(Apply(Task::Regions, image).GetSummary().shadingScale, 0);

  Parameters flat;
  flat.shading = ShadingEnum::None;
  EXPECT_GT(Count(Segment(image, flat)), Count(Segment(image)));
  EXPECT_EQ(Count(Segment(UnderField([&](double, double field) { return 10 * field + m_Random.Normal(); }))), 1U);
}

TEST_P(LocalModel, ShadingIsFoundUnderSmoothNoise)
{
  const Picture noise = Blurred(m_Truth.Map([&](double) { return m_Random.Normal(); }));
  Picture       image = Blurred(UnderField([&](double value, double field) { return value + 2 * field; }));
  std::transform(image.values.begin(), image.values.end(), noise.values.begin(), image.values.begin(), std::plus<>());
  ExpectRecovered(image);
}

TEST_P(LocalModel, FaintEdgesAreNoShading)
{
  EXPECT_TRUE(std::isnan(Apply(Task::Regions, m_Truth.Noisy(0.5, m_Random)).GetSummary().shadingScale));
}

TEST_P(LocalModel, DoesNotDependOnPieces)
{
  const Picture image =
    UnderField([&](double value, double field) { return m_Random.Poisson((20 + 10 * value) * (1 + 0.4 * field)); });
  Parameters streamed;
  streamed.numberOfStreamDivisions = 5;
  EXPECT_EQ(Segment(image, streamed), Segment(image));
}

TEST_P(LocalModel, ASpeckTakesNoClass)
{
  Picture image = m_Truth.Noisy(8, m_Random);
  Box{ { 4, 4, 0 }, { 7, 6, GetParam() - 1 } }.ForEachPixel(
    [&](const Coordinates & pixel) { image.values[image.grid.Whole().Offset(pixel)] = 5000; });
  Parameters parameters;
  parameters.numberOfClasses = 3;

  // The levels are 0 and 1, 4, and 7 and 8.
  Labels expected(image.values.size());
  std::transform(m_Truth.values.begin(), m_Truth.values.end(), expected.begin(), [](double level) {
    return 1 + (level > 2) + (level > 5);
  });
  EXPECT_GT(Agreement(expected, LabelsOf(Apply(Task::Classes, image, parameters), image.grid)), 0.99);
}

INSTANTIATE_TEST_SUITE_P(Dimension, LocalModel, testing::Values(2, 3));

TEST(CosineBasis, FindsTheCoefficientOfItsOwnFunction)
{
  const Grid        cells{ { 12, 8, 1 } };
  const CosineBasis basis(cells.size, { 4, 3, 1 });
  const Field       wave = Field::From(cells, [&](size_t cell) {
    const Coordinates place = cells.Whole().PixelAt(static_cast<int64_t>(cell));
    return std::cos(2 * Pi * (static_cast<double>(place[0]) + 0.5) / 12) *
           std::cos(Pi * (static_cast<double>(place[1]) + 0.5) / 8);
  });

  // The squares of the wave sum to a quarter of the 96 cells.
  const Field coefficients = basis.Analysed(wave);
  coefficients.grid.Whole().ForEachPixel([&](const Coordinates & term) {
    EXPECT_NEAR(coefficients.At(term), term[0] == 2 && term[1] == 1 ? std::sqrt(24) : 0, 1e-4);
  });
  EXPECT_NEAR(basis.Synthesised(coefficients)[17], wave[17], 1e-5);
}
