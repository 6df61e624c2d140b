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
class ScanModel : public testing::TestWithParam<int>
{
protected:
  void
  ExpectRecovered(const Picture & image, const Parameters & parameters = {}) const
  {
    const Labels labels = Segment(image, parameters);
    EXPECT_GE(Count(labels), 5U);
    EXPECT_LE(Count(labels), 10U);
    EXPECT_GT(Agreement(Components(m_Truth), labels), 0.96);
  }

  void
  ExpectRecovered(const Picture & image, NoiseModelEnum law) const
  {
    Parameters parameters;
    parameters.noiseModel = law;
    ExpectRecovered(image, parameters);
  }

  Random  m_Random{ 14 };
  Picture m_Truth{ Garden(GetParam() == 2 ? Coordinates{ 220, 220, 1 } : Coordinates{ 72, 72, 56 }) };
};
} // namespace

TEST_P(ScanModel, AgreesWithTheIdealModelOnIdealImages)
{
  const Picture image = m_Truth.Noisy(2, m_Random);
  const Labels  scan = Segment(image);
  const Labels  ideal = Segment(image, Ideal());
  EXPECT_EQ(Count(scan), Count(ideal));
  EXPECT_GT(Agreement(ideal, scan), 0.995);
}

TEST_P(ScanModel, MeasuresSigmaAwayFromPadding)
{
  const Picture image = m_Truth.Map([&](double value) { return value == 4 ? -20 : value + 0.5 * m_Random.Normal(); });
  EXPECT_NEAR(Apply(Task::Regions, image).GetSummary().noiseStandardDeviation, 0.5, 0.1);
  ExpectRecovered(image);
}

TEST_P(ScanModel, DissolvesBlurredEdges)
{
  ExpectRecovered(Blurred(m_Truth).Noisy(10, m_Random));
}

TEST_P(ScanModel, SeesThroughCorrelatedNoise)
{
  const Picture noise = Blurred(m_Truth.Map([&](double) { return m_Random.Normal(); }));
  size_t        pixel = 0;
  const Picture image =
    m_Truth.Map([&, factor = 0.8 / noise.Deviation()](double value) { return value + factor * noise.values[pixel++]; });
  ExpectRecovered(image);
  // The kernel (1 4 6 4 1) correlates neighbours by 56 / 70.
  EXPECT_NEAR(Apply(Task::Fusion, image).GetSummary().noiseCorrelation[0], 0.8, 0.08);
}

TEST_P(ScanModel, CopesWithNoiseNearOneGreyLevel)
{
  for (const double sigma : { 0.3, 1.0 })
  {
    ExpectRecovered(m_Truth.Map([&](double value) { return std::round(value + sigma * m_Random.Normal()); }));
  }
}

TEST_P(ScanModel, KnowsOtherNoiseLaws)
{
  ExpectRecovered(m_Truth.Map([&](double value) { return -std::exp2(value) * std::log(m_Random.Uniform()); }),
                  NoiseModelEnum::Speckle);
  ExpectRecovered(m_Truth.Map([&](double value) { return m_Random.Poisson(0.1 * std::exp2(value)); }),
                  NoiseModelEnum::Poisson);
  ExpectRecovered(m_Truth.Map([&](double value) { return std::hypot(value + m_Random.Normal(), m_Random.Normal()); }),
                  NoiseModelEnum::Rician);
}

TEST_P(ScanModel, FitsACamerasNoiseAtAnyGainAndOffset)
{
  // The darkest thing has 4 photons and the brightest 644, with read noise of 2.
  const Picture counts =
    m_Truth.Map([&](double value) { return m_Random.Poisson(4 + 10 * value * value) + 2 * m_Random.Normal(); });
  Parameters parameters;
  parameters.noiseModel = NoiseModelEnum::Camera;
  for (const auto & [gain, offset] : { std::pair(1.0, 0.0), { 3e-4, -1.0 }, { 40.0, 1e5 } })
  {
    const Picture image = counts.Map([gain = gain, offset = offset](double count) { return gain * count + offset; });
    ExpectRecovered(image, parameters);
    EXPECT_NEAR(Apply(Task::Regions, image, parameters).GetSummary().noiseStandardDeviation / gain, std::sqrt(8), 0.8);
  }
}

TEST_P(ScanModel, FitsACamerasNoiseAwayFromPadding)
{
  Parameters parameters;
  parameters.noiseModel = NoiseModelEnum::Camera;
  for (const double padding : { -3024.0, 0.0 })
  {
    // The darkest thing becomes padding. The next has 14 photons, above an offset of 100.
    const Picture image =
      m_Truth.Map([&](double value) { return value == 0 ? padding : 100 + m_Random.Poisson(4 + 10 * value * value); });
    ExpectRecovered(image, parameters);
    EXPECT_NEAR(Apply(Task::Regions, image, parameters).GetSummary().noiseStandardDeviation, std::sqrt(14), 1.0);
  }
}

TEST_P(ScanModel, FitsACamerasNoiseNearOneGreyLevel)
{
  // Most pixels are background, whose noise is 0.9 before rounding.
  const Picture image = m_Truth.Map(
    [&](double value) { return std::round(10 + 0.2 * m_Random.Poisson(20 + (value > 4 ? 200 : -70) * (value - 4))); });
  ExpectRecovered(image, NoiseModelEnum::Camera);
}

TEST_P(ScanModel, ACameraWithEvenNoiseIsGaussian)
{
  const Picture image = m_Truth.Noisy(4, m_Random);
  Parameters    parameters;
  parameters.noiseModel = NoiseModelEnum::Camera;
  EXPECT_EQ(Segment(image, parameters), Segment(image, WithOneSigma()));
}

INSTANTIATE_TEST_SUITE_P(Dimension, ScanModel, testing::Values(2, 3));

TEST(ScanFaces, CostInProportionToTheirArea)
{
  Picture image = Garden({ 20, 20, 8 });
  image.grid.spacing = { 1, 1, 4 };
  const auto cost = Apply(Task::Regions, image).GetSummary().faceCost;
  EXPECT_DOUBLE_EQ(cost[0], 4 * cost[2]);
  EXPECT_NEAR(cost[0] + cost[1] + cost[2], 3 * 0.7 * std::log(3), 1e-12);
}

TEST(ScanLayers, AThinOneOfMiddlingIntensitySurvives)
{
  Random        random(15);
  const Picture truth = Picture::Draw({ 150, 80, 1 }, [](double x, double, double) { return (x > 0.5) + (x > 0.54); });
  const Labels  labels = Segment(Blurred(truth).Noisy(10, random));
  EXPECT_EQ(Count(labels), 3U);
  EXPECT_GT(Agreement(Components(truth), labels), 0.99);
}

TEST(NoiseLaws, RefuseValuesThatTheyCannotProduce)
{
  Parameters parameters;
  for (const auto law : { NoiseModelEnum::Speckle, NoiseModelEnum::Rician, NoiseModelEnum::Poisson })
  {
    parameters.noiseModel = law;
    EXPECT_PRED2(Mentions, Complaint([&] { Segment({ { { 2, 1, 1 } }, { 1, -3 } }, parameters); }), "negative");
  }
  EXPECT_PRED2(Mentions, Complaint([&] { Segment({ { { 2, 1, 1 } }, { 1, 2.5 } }, parameters); }), "not integers");
}
