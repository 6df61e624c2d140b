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
#include "method/icsegMethod.h"
#include "objects/icsegBlockMerging.h"
#include "objects/icsegObjects.h"
#include "regions/icsegSearch.h"
#include "regions/icsegStarts.h"
#include "superpixels/icsegSuperpixels.h"

#include <set>

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
const std::array Sizes{ Coordinates{ 150, 140, 1 }, Coordinates{ 60, 56, 52 } };

Picture
WithUnitNoise(const Picture & clean, Random & random)
{
  return clean.Map([&](double value) { return value + random.Normal(); });
}

Labels
ObjectsOf(const Picture & image, double weight = 1.0)
{
  Parameters parameters;
  parameters.objectPenaltyWeight = weight;
  return LabelsOf(Apply(Task::Objects, image, parameters), image.grid);
}
} // namespace

TEST(Objects, ARampIsOne)
{
  Random random(40);
  for (const Coordinates & size : Sizes)
  {
    const Picture ramp =
      WithUnitNoise(Picture::Draw(size, [](double x, double y, double) { return 8 * x + 5 * y * y; }), random);
    EXPECT_GT(Count(Segment(ramp, WithOneSigma())), 3U);
    EXPECT_EQ(Count(ObjectsOf(ramp)), 1U);
  }
}

TEST(Objects, ABlurredSpotOnARampHasNoRings)
{
  Random random(41);
  for (const Coordinates & size : Sizes)
  {
    // The spot leaves room around it, since the background would be parted at a neck.
    const Picture spot =
      Picture::Draw(size, [](double x, double y, double z) { return std::hypot(x - 0.5, y - 0.5, z - 0.5) < 0.2; });
    Picture image = Blurred(Blurred(Blurred(spot)));
    for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
    {
      image.values[pixel] = 40 * image.values[pixel] + 0.04 * static_cast<double>(pixel % size[0]);
    }
    const Labels found = ObjectsOf(WithUnitNoise(image, random));
    EXPECT_EQ(Count(found), 2U);
    EXPECT_GT(Agreement(Components(spot), found), 0.98);
  }
}

TEST(Objects, AFaintEdgeSurvives)
{
  Random random(42);
  for (const Coordinates & size : Sizes)
  {
    const Picture halves = Picture::Draw(size, [](double x, double y, double) { return x + 0.3 * y > 0.6; });
    EXPECT_GT(Agreement(Components(halves), ObjectsOf(WithUnitNoise(halves, random))), 0.97);
  }
}

TEST(Objects, AreConnectedAndNestAcrossWeights)
{
  Random             random(43);
  const Picture      image = Blurred(Blurred(Pinwheel({ 160, 160, 1 }))).Noisy(8, random);
  const Segmentation usual = Apply(Task::Objects, image);
  Labels             finer = ObjectsOf(image, 0.01);
  EXPECT_GE(Count(finer), 8U);
  for (const double weight : { 0.5, 1.0, 3.0, 10.0, 1e6 })
  {
    const Labels coarser = LabelsOf(usual.AtObjectWeight(weight), image.grid);
    EXPECT_EQ(coarser, ObjectsOf(image, weight));
    EXPECT_EQ(coarser, Components(image.grid, coarser));
    std::map<uint32_t, uint32_t> parents;
    for (size_t pixel = 0; pixel < finer.size(); ++pixel)
    {
      ASSERT_EQ(parents.emplace(finer[pixel], coarser[pixel]).first->second, coarser[pixel]);
    }
    finer = coarser;
  }
  EXPECT_EQ(Count(finer), 1U);
}

TEST(Objects, KeepSharpCorners)
{
  Random random(44);
  for (const Coordinates & size : Sizes)
  {
    const Picture brick = Picture::Draw(size, [](double x, double y, double z) {
      return std::max({ std::abs(x - 0.5), std::abs(y - 0.5), std::abs(z - 0.5) }) < 0.3 ? 30 : 0;
    });
    EXPECT_EQ(ObjectsOf(WithUnitNoise(brick, random)), Components(brick));
  }
}

TEST(Objects, AWideHaloStaysWithItsSpotOrTheBackground)
{
  Random  random(45);
  Picture spots = Picture::Draw({ 180, 180, 1 }, [](double x, double y, double) {
    return std::hypot(std::fmod(3 * x, 1) - 0.5, std::fmod(3 * y, 1) - 0.5) < 0.25 ? 40 : 0;
  });
  for (int round = 0; round < 9; ++round)
  {
    spots = Blurred(spots);
  }
  EXPECT_LE(Count(ObjectsOf(WithUnitNoise(spots, random))), 11U) << "nine spots, the background, and at most one crumb";
}

TEST(Objects, EqualThingsArePartedAtANeck)
{
  Random random(46);
  for (const Coordinates & size : { Coordinates{ 70, 70, 1 }, Coordinates{ 64, 64, 64 } })
  {
    const Picture pair = Picture::Draw(size, [](double x, double y, double z) {
      return std::hypot(std::abs(x - 0.5) - 0.19, y - 0.5, z - 0.5) < 0.2 ? 20 : 0;
    });
    const Labels  found = ObjectsOf(WithUnitNoise(pair, random));
    const auto    at = [&](int64_t x) { return found[pair.grid.Whole().Offset({ x, size[1] / 2, size[2] / 2 })]; };
    EXPECT_NE(at(size[0] * 3 / 10), at(size[0] * 7 / 10));
    EXPECT_EQ(at(size[0] * 2 / 10), at(size[0] * 4 / 10));
  }
}

TEST(Objects, ARingOfEvenWidthIsOne)
{
  Random random(49);
  for (const Coordinates & size : { Coordinates{ 110, 110, 1 }, Coordinates{ 72, 72, 72 } })
  {
    const Picture ring = Picture::Draw(size, [](double x, double y, double z) {
      return std::hypot(std::hypot(x - 0.5, y - 0.5) - 0.3, z - 0.5) < 0.1 ? 6 : 0;
    });
    EXPECT_GT(Agreement(Components(ring), ObjectsOf(WithUnitNoise(ring, random))), 0.98);
  }
}

TEST(Objects, DependOnTheRatiosOfTheSpacingOnly)
{
  Random  random(47);
  Picture truth = Garden({ 80, 80, 20 });
  Picture image = WithUnitNoise(truth.Map([](double value) { return 4 * value; }), random);
  image.grid.spacing = { 0.5, 0.5, 2 };
  const Labels found = ObjectsOf(image);
  EXPECT_GT(Agreement(Components(truth), found), 0.97);
  image.grid.spacing = { 4, 4, 16 };
  EXPECT_EQ(ObjectsOf(image), found);
}

TEST(Objects, ThinLinesPartCellsAndSmallSpotsStay)
{
  Random             random(48);
  const Picture      cells = Picture::Draw({ 160, 160, 1 }, [](double x, double y, double) {
    return std::min(std::abs(x - 0.5), std::abs(y - 0.5)) < 0.007 || std::hypot(x - 0.25, y - 0.25) < 0.025 ? 25 : 0;
  });
  const Labels       found = ObjectsOf(WithUnitNoise(cells, random));
  std::set<uint32_t> labels;
  for (const auto & [x, y] : { std::pair{ 10, 10 }, { 150, 10 }, { 10, 150 }, { 150, 150 }, { 40, 40 } })
  {
    labels.insert(found[cells.grid.Whole().Offset({ x, y, 0 })]);
  }
  EXPECT_EQ(labels.size(), 5U);
}

TEST(Objects, PlainThingsAndTheirBackgroundStayWhole)
{
  const Picture truth = Garden({ 44, 40, 80 });
  for (const uint64_t seed : { 1, 2, 3, 4 })
  {
    Random random(seed);
    EXPECT_EQ(Count(LabelsOf(Apply(Task::Objects, truth.Noisy(4, random)), truth.grid)), 5U) << seed;
  }
}

TEST(Objects, KeepTheCornersOfASharpBox)
{
  Random        random(5);
  const Picture truth = Picture::Draw({ 56, 48, 40 }, [](double x, double y, double z) {
    return std::max({ std::abs(x - 0.5), std::abs(y - 0.5), std::abs(z - 0.5) }) < 0.28;
  });
  const Picture image = truth.Map([&](double inside) { return 8 * inside + random.Normal(); });
  EXPECT_GT(Agreement(Components(truth), LabelsOf(Apply(Task::Objects, image), image.grid)), 0.999);
}

TEST(Objects, CellsShareTheirWalls)
{
  Random        random(51);
  const auto    fromWall = [](double place) { return std::abs(std::remainder(8 * place, 1.0)); };
  const Picture cells = Picture::Draw(
    { 160, 160, 1 }, [](double x, double y, double) { return std::floor(8 * x) + 8 * std::floor(8 * y); });
  const Picture walls = Picture::Draw(
    cells.grid.size, [&](double x, double y, double) { return std::min(fromWall(x), fromWall(y)) < 0.1 ? 30 : 0; });
  const Segmentation result = Apply(Task::Objects, WithUnitNoise(Blurred(walls), random));
  EXPECT_EQ(result.GetLargestLabel(), 64U);
  EXPECT_GT(Agreement(Components(cells), LabelsOf(result, cells.grid)), 0.97);
  for (const double weight : { 0.3, 3.0, 30.0 })
  {
    const Labels labels = LabelsOf(result.AtObjectWeight(weight), cells.grid);
    EXPECT_EQ(labels, Components(cells.grid, labels));
  }
}

TEST(Objects, AWideSlopeIsNoThingButAThinLayerIs)
{
  Random     random(52);
  const auto depthAt = [](double x, double y) { return 300 * (0.25 - std::hypot(x - 0.5, y - 0.5)); };
  const auto countWith = [&](auto levelAt) {
    const Picture clean =
      Picture::Draw({ 300, 300, 1 }, [&](double x, double y, double) { return levelAt(depthAt(x, y)); });
    return Count(ObjectsOf(WithUnitNoise(clean, random)));
  };
  EXPECT_EQ(countWith([](double depth) { return 16 * std::erf(depth / 7); }), 2U);
  EXPECT_EQ(countWith([](double depth) { return depth > 3 ? 32 : depth > -3 ? 16 : 0; }), 3U);
  EXPECT_EQ(countWith([](double depth) { return depth > 4 ? 4 : depth > -4 ? 2 : 0; }), 3U);
}

TEST(Objects, AnEnlargedImageHasThoseOfTheOriginal)
{
  Random        random(53);
  const Picture image = Blurred(Garden({ 90, 80, 1 })).Noisy(5, random);
  const Labels  original = ObjectsOf(image);
  for (const int64_t factor : { 3, 4 })
  {
    Picture enlarged{ { { 90 * factor, 80 * factor, 1 } }, {} };
    Labels  expected;
    enlarged.grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
      const int64_t offset = image.grid.Whole().Offset({ pixel[0] / factor, pixel[1] / factor, 0 });
      enlarged.values.push_back(image.values[offset]);
      expected.push_back(original[offset]);
    });
    const Labels found = ObjectsOf(enlarged);
    EXPECT_EQ(Count(found), Count(original)) << factor;
    EXPECT_GT(Agreement(expected, found), 0.99);

    Parameters counted;
    counted.noiseModel = NoiseModelEnum::Poisson;
    Picture counts = enlarged.Map([](double value) { return std::round(1000 + 10 * value); });
    ++counts.values.front(); // So that a cell's mean would be no count.
    EXPECT_GE(Apply(Task::Objects, counts, counted).GetLargestLabel(), 2U);
  }
}

TEST(Objects, BlocksMergeSuperpixelsWithinThingsAndLoseNoSums)
{
  // Blocks of a plane are 2,048 pixels wide.
  Random        random(54);
  const Picture stripes =
    Picture::Draw({ 2400, 40, 1 }, [](double x, double, double) { return std::fmod(24 * x, 2) < 1 ? 40 : 0; });
  const Picture  image = WithUnitNoise(Blurred(stripes), random);
  MemorySource   source(image.values.data(), image.grid);
  const Executor executor;
  WithLocalRunner({ image.grid, &source }, 1, executor, [&](PassRunner & runner) {
    const RetainedState state =
      FitModel({ {}, runner }, SurveyImage(runner, QuestionsFor({ {}, runner })), Purpose::Features);
    const Partition pieces =
      CutIntoSuperpixels(runner, LayBlocks(runner, 240), { Watershed::BeyondNoise, 3, true }, true).first;
    const Grouping superpixels = pieces.graph.ConnectedOrigins();
    const auto [parts, shapes] = MergeInBlocks(runner, Relabelled(pieces, superpixels), superpixels.count);
    EXPECT_LT(parts.count, superpixels.count / 10);

    Labels labels(image.values.size());
    Relabelled(Relabelled(pieces, superpixels), parts).Paint(image.grid.Whole(), 0U, labels.data());
    std::vector<double> sizes(parts.count);
    std::vector<double> bright(parts.count);
    for (size_t pixel = 0; pixel < labels.size(); ++pixel)
    {
      ++sizes[labels[pixel]];
      bright[labels[pixel]] += stripes.values[pixel] > 0;
    }
    double wrong = 0;
    for (size_t part = 0; part < parts.count; ++part)
    {
      EXPECT_EQ(shapes.nodes[part].fit.weight, sizes[part]);
      wrong += std::min(bright[part], sizes[part] - bright[part]);
    }
    EXPECT_LT(wrong, 0.005 * static_cast<double>(labels.size()));

    double area = 0;
    for (const EdgeSums & edge : shapes.edges)
    {
      area += edge.area;
    }
    ForEachFace(image.grid, [&](int64_t a, int64_t b) { area -= labels[a] != labels[b]; });
    EXPECT_EQ(area, 0);
    return 0;
  });
}
