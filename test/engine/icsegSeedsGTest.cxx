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
#include "icsegResultCache.h"
#include "seeds/icsegRandomWalk.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Two discs of one level that overlap a little: 7 and 300, on a background of 1. */
Picture
Dumbbell()
{
  return Picture::Draw({ 200, 200, 1 }, [](double x, double y, double) {
    return std::hypot(x - 0.3, y - 0.5) < 0.25 ? 7.0 : std::hypot(x - 0.68, y - 0.5) < 0.15 ? 300.0 : 1.0;
  });
}

Picture
SeedsAt(const Picture & truth, const std::vector<Coordinates> & places)
{
  Picture seeds = truth.Map([](double) { return 0.0; });
  for (const Coordinates & place : places)
  {
    seeds.values[truth.grid.Whole().Offset(place)] = truth.values[truth.grid.Whole().Offset(place)];
  }
  return seeds;
}
} // namespace

TEST(Seeds, AWalkerFollowsTheConductances)
{
  // Resistances of 1, 1, 4 and 1 in a row: the potential passes one half in the third. The last node is alone.
  const std::vector<LaplacianSolver::WeightedEdge> ties{ { 0, 1, 1 }, { 1, 2, 1 }, { 2, 3, 0.25 }, { 3, 4, 1 } };
  EXPECT_EQ(WalkToSeeds(6, ties, { { 0, 8, 1 }, { 4, 3, 1 } }, {}, [] {}), Labels({ 8, 8, 8, 3, 3, 0 }));
}

TEST(Seeds, OnePixelEachPartsEqualThingsAtTheirNeck)
{
  Random        random(50);
  const Picture truth = Dumbbell();
  const Picture image = truth.Map([&](double label) { return (label > 1 ? 6 : 0) + random.Normal(); });
  const Picture seeds = SeedsAt(truth, { { 3, 3, 0 }, { 50, 100, 0 }, { 140, 100, 0 } });
  const Labels  found = LabelsOf(Apply(Task::Seeds, image, {}, &seeds), truth.grid);
  EXPECT_GT(std::inner_product(found.begin(), found.end(), truth.values.begin(), 0, std::plus<>(), std::equal_to<>()),
            0.995 * 200 * 200);
}

TEST(Seeds, KeepTheirValuesAndRegrowAsIfAfresh)
{
  Random        random(51);
  const Picture image = Garden({ 44, 40, 50 }).Noisy(3, random);
  const auto    scattered = [&] {
    return image.Map([&](double) { return random.Below(200) == 0 ? 1 + random.Below(9) : 0; });
  };
  const Picture first = scattered();
  const Picture second = scattered();
  MemorySource  imageSource(image.values.data(), image.grid);
  MemorySource  seedSource(second.values.data(), image.grid);
  const Labels  found = LabelsOf(
    Revise(Task::Seeds, Apply(Task::Seeds, image, {}, &first), { image.grid, &imageSource, nullptr, &seedSource }, {}),
    image.grid);
  EXPECT_EQ(found, LabelsOf(Apply(Task::Seeds, image, {}, &second), image.grid));
  EXPECT_TRUE(std::equal(found.begin(), found.end(), second.values.begin(), [](uint32_t label, double seed) {
    return label > 0 && (seed == 0 || seed == label);
  }));
}

TEST(Seeds, DoNotCrossAGapAndMustBeWholeNumbers)
{
  const Picture image{ { { 5, 1, 1 } }, { 1, 2, std::nan(""), 2, 1 } };
  const auto    grow = [&](double seed) {
    const Picture seeds{ image.grid, { seed, 0, 0, 0, 0 } };
    return LabelsOf(Apply(Task::Seeds, image, {}, &seeds), image.grid);
  };
  EXPECT_EQ(grow(9), Labels({ 9, 9, 0, 0, 0 }));
  EXPECT_PRED2(Mentions, Complaint([&] { grow(0); }), "no seeds");
  for (const double seed : { -1.0, 1.5, 1e10 })
  {
    EXPECT_PRED2(Mentions, Complaint([&] { grow(seed); }), "whole number");
  }
}

TEST(Seeds, HundredsOfThemEachGetTheirCell)
{
  Random        random(55);
  const Picture truth = Picture::Draw(
    { 320, 320, 1 }, [](double x, double y, double) { return 1 + std::floor(16 * x) + 16 * std::floor(16 * y); });
  const Picture image =
    truth.Map([&](double cell) { return 10 * std::fmod(cell + std::floor((cell - 1) / 16), 2) + random.Normal(); });
  Picture seeds = truth;
  truth.grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
    seeds.values[truth.grid.Whole().Offset(pixel)] *= pixel[0] % 20 == 10 && pixel[1] % 20 == 10;
  });
  EXPECT_GT(Agreement(Components(truth), LabelsOf(Apply(Task::Seeds, image, {}, &seeds), image.grid)), 0.99);
}
