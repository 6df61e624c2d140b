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

TEST(Search, DoesAtLeastAsWellAsTheTruth)
{
  Random random(7);
  for (const Picture & truth :
       { Garden({ 200, 200, 1 }), Rings({ 200, 200, 1 }), Pinwheel({ 200, 200, 1 }), Garden({ 56, 56, 56 }) })
  {
    const Labels regions = Components(truth);
    for (const double snr : { 0.5, 1.0, 2.0, 4.0 })
    {
      const Picture image = truth.Noisy(snr, random);
      EXPECT_LE(Apply(Task::Regions, image, Ideal()).GetSummary().value, Recount(image, regions).Value() + 1e-6)
        << "snr " << snr;
    }
  }
}

TEST(Search, FindsOneRegionInPureNoise)
{
  Random random(8);
  for (const Coordinates & size : { Coordinates{ 5000, 1, 1 }, Coordinates{ 300, 300, 1 }, Coordinates{ 50, 50, 50 } })
  {
    const Picture noise = Picture::Draw(size, [&](double, double, double) { return random.Normal(); });
    EXPECT_EQ(Count(Segment(noise)), 1U);
    EXPECT_EQ(Count(Segment(noise, Ideal())), 1U);
  }
}

TEST(Search, SplitsNeighboursThatDifferBySigma)
{
  // Each image lies within one tile and starts as one region, so only the split step can part it.
  Random random(9);
  for (const Coordinates & size : { Coordinates{ 128, 128, 1 }, Coordinates{ 32, 32, 32 } })
  {
    const Picture truth =
      Picture::Draw(size, [](double x, double y, double z) { return std::hypot(x - 0.5, y - 0.5, z - 0.5) < 0.4; });
    Parameters parameters = Ideal();
    parameters.numberOfInitialBlocks = 1;
    const Labels labels = Segment(truth.Map([&](double value) { return 1.2 * value + random.Normal(); }), parameters);
    EXPECT_EQ(Count(labels), 2U);
    EXPECT_GT(Agreement(Components(truth), labels), 0.94);
  }
}

TEST(Search, BicAndAicGrowNoLace)
{
  Random        random(10);
  const Picture truth = Garden({ 200, 200, 1 });
  const Picture image = truth.Noisy(1, random);
  for (const CriterionEnum criterion : { CriterionEnum::BIC, CriterionEnum::AIC })
  {
    const Recount found(image, Segment(image, Ideal(criterion)));
    EXPECT_GE(found.regions, 5);
    EXPECT_LT(found.faces, 1.5 * Recount(image, Components(truth)).faces);
  }
}

TEST(Search, CompetitionMovesBoundariesAndAddsNoRegion)
{
  Random        random(11);
  const Picture truth = Picture::Draw({ 200, 60, 1 }, [](double x, double, double) { return x < 0.5; });
  const Picture start = Picture::Draw({ 200, 60, 1 }, [](double x, double y, double) { return x > 0.4 + 0.15 * y; });
  Picture       image = truth.Noisy(6, random);
  image.values[10] = 3.0;
  EXPECT_EQ(Count(Segment(image, WithOneSigma())), 3U);
  EXPECT_EQ(LabelsOf(Apply(Task::Competition, image, WithOneSigma(), &start), truth.grid), Components(truth));
}

TEST(Classes, AreFoundAndNumberedByMean)
{
  Random        random(12);
  const Picture truth = Picture::Draw({ 180, 180, 1 }, [](double x, double y, double) {
    return 1 + (static_cast<int>(7 * x) + 2 * static_cast<int>(7 * y)) % 3;
  });
  const Labels  expected(truth.values.begin(), truth.values.end());
  for (const Picture & image : { truth, truth.Noisy(2, random) })
  {
    for (const unsigned int count : { 0, 3 })
    {
      Parameters parameters;
      parameters.numberOfClasses = count;
      const Labels classes = LabelsOf(Apply(Task::Classes, image, parameters), truth.grid);
      EXPECT_EQ(Count(classes), 3U);
      EXPECT_GT(
        std::inner_product(classes.begin(), classes.end(), expected.begin(), 0.0, std::plus<>(), std::equal_to<>()),
        0.99 * 180 * 180);
    }
  }
}

TEST(Classes, ComeInTheNumberAskedForOrNotAtAll)
{
  Random        random(13);
  const Picture truth = Garden({ 64, 64, 1 });
  Parameters    parameters;
  parameters.numberOfClasses = 20;
  EXPECT_EQ(Apply(Task::Classes, truth.Noisy(2, random), parameters).GetSummary().regions.size(), 20U);
  EXPECT_PRED2(Mentions, Complaint([&] { Apply(Task::Classes, truth, parameters); }), "20 classes from 5");
}
