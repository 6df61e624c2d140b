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
/** Tries every adjacent pair at every step, and recounts the criterion each time. */
std::vector<double>
PlainGreedyPath(const Picture & image, Labels labels, CriterionEnum criterion)
{
  std::vector<double> path{ Recount(image, labels).Value(criterion) };
  while (true)
  {
    std::map<double, Labels>                      options;
    std::map<std::pair<uint32_t, uint32_t>, bool> tried;
    ForEachFace(image.grid, [&](int64_t a, int64_t b) {
      if (labels[a] != labels[b] && !std::exchange(tried[std::minmax(labels[a], labels[b])], true))
      {
        Labels merged = labels;
        std::replace(merged.begin(), merged.end(), labels[b], labels[a]);
        options[Recount(image, merged).Value(criterion)] = merged;
      }
    });
    if (options.empty())
    {
      return path;
    }
    path.push_back(options.begin()->first);
    labels = options.begin()->second;
  }
}
} // namespace

TEST(Merge, FollowsThePlainGreedyPath)
{
  Random random(3);
  for (const Coordinates & size : { Coordinates{ 12, 10, 1 }, Coordinates{ 5, 4, 4 }, Coordinates{ 60, 1, 1 } })
  {
    for (const CriterionEnum criterion : { CriterionEnum::MDL, CriterionEnum::BIC, CriterionEnum::AIC })
    {
      const Picture             start = Picture::Draw(size, [&](double, double, double) { return random.Below(3); });
      const Picture             image = start.Noisy(0.7, random);
      const Summary             summary = Apply(Task::Merging, image, Ideal(criterion), &start).GetSummary();
      const std::vector<double> expected = PlainGreedyPath(image, Components(start), criterion);
      ASSERT_EQ(summary.mergePath.size(), expected.size());
      for (size_t step = 0; step < expected.size(); ++step)
      {
        ASSERT_NEAR(summary.mergePath[step].value, expected[step], 1e-8) << "step " << step;
      }
      EXPECT_NEAR(summary.value, *std::min_element(expected.begin(), expected.end()), 1e-8);
    }
  }
}

TEST(Merge, KeepsItsTotalsAroundARegionWithThousandsOfNeighbours)
{
  Random        random(4);
  const auto    isOdd = [](double share) { return static_cast<int>(share * 160) % 2 == 1; };
  const Picture dots = Picture::Draw({ 160, 160, 1 }, [&](double x, double y, double) { return isOdd(x) && isOdd(y); });
  const Picture image = dots.Map([&](double) { return random.Normal(); });
  const Summary summary = Apply(Task::Merging, image, Ideal(), &dots).GetSummary();
  EXPECT_EQ(summary.mergePath.front().regions, 6401U);
  EXPECT_NEAR(summary.mergePath.back().value, Recount(image, Labels(image.values.size(), 1)).Value(), 1e-6);
}

TEST(Merge, BlocksAreEqualAndAligned)
{
  Parameters parameters = Ideal();
  parameters.numberOfInitialBlocks = parameters.targetNumberOfRegions = 2;
  parameters.refineBoundaries = false;
  EXPECT_EQ(Segment({ { { 6, 1, 1 } }, { 0, 9, 8, 9, 7, 9 } }, parameters), (Labels{ 1, 1, 1, 2, 2, 2 }));
}

TEST(Merge, ReachesAnyNumberOfRegions)
{
  Random        random(5);
  const Picture noisy = Garden({ 96, 96, 1 }).Noisy(2, random);
  for (const Picture & image : { noisy, noisy.Map([](double) { return 1.0; }) })
  {
    for (const uint32_t count : { 1, 3, 5, 40, 96 * 96 })
    {
      Parameters parameters;
      parameters.targetNumberOfRegions = count;
      const Labels labels = Segment(image, parameters);
      EXPECT_EQ(Count(labels), count);
      EXPECT_EQ(labels, Components(image.grid, labels));
    }
  }
}

TEST(Merge, ABoundOnlyCaps)
{
  Random        random(6);
  const Picture image = Garden({ 96, 96, 1 }).Noisy(3, random);
  Parameters    parameters;
  parameters.maximumNumberOfRegions = 3;
  EXPECT_EQ(Count(Segment(image, parameters)), 3U);
  parameters.maximumNumberOfRegions = 50;
  EXPECT_EQ(Segment(image, parameters), Segment(image));
}

TEST(Merge, SaysWhyACountCannotBeReached)
{
  const Picture islands{ { { 7, 1, 1 } }, { 1, 2, NAN, 1, 5, NAN, 3 } };
  Parameters    parameters;
  parameters.targetNumberOfRegions = 2;
  EXPECT_PRED2(Mentions, Complaint([&] { Segment(islands, parameters); }), "3 islands");
  parameters.targetNumberOfRegions = 6;
  EXPECT_PRED2(Mentions, Complaint([&] { Segment(islands, parameters); }), "from 5 pixels");
  parameters.targetNumberOfRegions = 5;
  const Picture oneLabel = islands.Map([](double) { return 0.0; });
  EXPECT_PRED2(Mentions, Complaint([&] { Apply(Task::Merging, islands, parameters, &oneLabel); }), "has only 3");
}

TEST(Merge, GetsThroughAChessboardOfTies)
{
  const Picture board = Picture::Draw({ 200, 200, 1 }, [](double x, double y, double) {
    return (static_cast<int>(200 * x) + static_cast<int>(200 * y)) % 2;
  });
  const Summary summary = Apply(Task::Merging, board, Ideal(), &board).GetSummary();
  EXPECT_EQ(summary.regions.size(), 40000U);
  EXPECT_NEAR(summary.mergePath.back().value, 1.5 * std::log(40000) + 20000 * std::log(0.25), 1e-5);
}
