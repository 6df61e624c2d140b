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
// Two regions, of 4 and 2 pixels, with means 2 and 12. They share 2 faces, and RSS = 4 + 8.
const Picture Image{ { { 3, 2, 1 } }, { 1, 3, 10, 1, 3, 14 } };
const Picture Halves{ Image.grid, { 0, 0, 5, 0, 0, 5 } };
} // namespace

TEST(Criterion, MatchesAnImageWorkedOutOnPaper)
{
  const Summary summary = Apply(Task::Evaluation, Image, Ideal(), &Halves).GetSummary();
  EXPECT_EQ(summary.boundaryFaces, 2U);
  EXPECT_DOUBLE_EQ(summary.residualSumOfSquares, 12.0);
  EXPECT_NEAR(summary.aic.Sum(), 6.079442, 1e-6); // 4 + 3 ln 2
  EXPECT_NEAR(summary.bic.Sum(), 5.662960, 1e-6); // 2 ln 6 + 3 ln 2
  EXPECT_NEAR(summary.mdl.Sum(), 8.899906, 1e-6); // BIC + 2 ln 3 + (ln 8) / 2
}

TEST(Criterion, TakesSigmaAndThePenaltyWeight)
{
  Parameters parameters = Ideal(CriterionEnum::AIC);
  parameters.noiseStandardDeviation = 2.0;
  parameters.penaltyWeight = 3.0;
  EXPECT_NEAR(
    Apply(Task::Evaluation, Image, parameters, &Halves).GetSummary().value, 3 * 4 + 12.0 / 8 + 6 * std::log(2), 1e-12);
}

TEST(Criterion, CountsFacesInAVolume)
{
  // One corner of a 2x2x2 cube against the rest, whose mean is 1 and whose RSS is 6.
  const Picture image{ { { 2, 2, 2 } }, { 9, 0, 2, 0, 2, 0, 2, 1 } };
  const Picture corner{ image.grid, { 1, 0, 0, 0, 0, 0, 0, 0 } };
  EXPECT_NEAR(Apply(Task::Evaluation, image, Ideal(), &corner).GetSummary().value,
              2 * std::log(8) + 3 * std::log(3) + std::log(7) / 2 + 4 * std::log(0.75),
              1e-12);
}

TEST(Criterion, UsesThePoissonAndGammaDeviances)
{
  Parameters parameters = Ideal();
  parameters.noiseStandardDeviation = 1.0;
  parameters.noiseModel = NoiseModelEnum::Poisson;
  const double poisson = 2 * std::log(0.5) + 6 * std::log(1.5) + 10 * std::log(10.0 / 12) + 14 * std::log(14.0 / 12);
  EXPECT_NEAR(Apply(Task::Evaluation, Image, parameters, &Halves).GetSummary().mdl.data, poisson, 1e-12);
  parameters.noiseModel = NoiseModelEnum::Speckle;
  const double gamma = -2 * std::log(0.5) - 2 * std::log(1.5) - std::log(10.0 / 12) - std::log(14.0 / 12);
  EXPECT_NEAR(Apply(Task::Evaluation, Image, parameters, &Halves).GetSummary().mdl.data, gamma, 1e-12);
}

TEST(Criterion, OfAnExactFitIsMinusInfinity)
{
  EXPECT_EQ(Apply(Task::Evaluation, Halves, Ideal(), &Halves).GetSummary().value,
            -std::numeric_limits<double>::infinity());
}

TEST(Criterion, RegionsAreConnectedPiecesButMeansGoByLabel)
{
  const Picture sides{ Image.grid, { 7, 0, 7, 7, 0, 7 } };
  EXPECT_EQ(Apply(Task::Evaluation, Image, Ideal(), &sides).GetSummary().regions.size(), 3U);
  std::vector<float> means(6);
  Apply(Task::Means, Image, {}, &sides).PaintMeans(Image.grid.Whole(), means.data());
  EXPECT_EQ(means, (std::vector<float>{ 6.5, 3, 6.5, 6.5, 3, 6.5 }));
}
