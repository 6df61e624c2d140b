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
#include "graph/icsegFusion.h"
#include "icsegOracle.h"
#include "regions/icsegCompetition.h"
#include "regions/icsegStarts.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Random cells with noise and holes, at a size that leaves ragged tiles. */
Picture
RandomImage(int trial, Random & random)
{
  const Coordinates                  size = trial % 2 == 0
                                              ? Coordinates{ 1 + random.Below(300), 2 + random.Below(200), 1 }
                                              : Coordinates{ 2 + random.Below(70), 1 + random.Below(45), 2 + random.Below(45) };
  std::vector<std::array<double, 4>> cells(2 + random.Below(12));
  for (auto & cell : cells)
  {
    cell = { random.Uniform(), random.Uniform(), random.Uniform(), 8 * random.Uniform() };
  }
  const double holes = trial % 3 * 0.05;
  return Picture::Draw(size, [&](double x, double y, double z) {
    const auto distance = [&](const auto & cell) { return std::hypot(x - cell[0], y - cell[1], z - cell[2]); };
    const auto nearest = std::min_element(
      cells.begin(), cells.end(), [&](const auto & a, const auto & b) { return distance(a) < distance(b); });
    return random.Uniform() < holes ? NAN : (*nearest)[3] + random.Normal();
  });
}

class Property : public testing::TestWithParam<int>
{
protected:
  static ImageModel
  UnitNoise()
  {
    ImageModel model;
    model.sigma = 1.0;
    model.weighsSlopes = GetParam() % 4 < 2;
    return model;
  }
  PassRunner
  RunnerFor(const ImageModel & model)
  {
    PassRunner runner(m_Image.grid, LocalBackend(m_Scheduler), m_Progress);
    runner.SetModel(model);
    return runner;
  }

  Random       m_Random{ static_cast<uint64_t>(100 + GetParam()) };
  Picture      m_Image{ RandomImage(GetParam(), m_Random) };
  MemorySource m_Source{ m_Image.values.data(), m_Image.grid };
  Progress     m_Progress{ {} };
  Scheduler    m_Scheduler{ { m_Image.grid, &m_Source }, 1, m_Progress };
};
} // namespace

TEST_P(Property, RegionsAreConnectedAndTheirTotalsEqualARecount)
{
  const auto criterion = static_cast<CriterionEnum>(GetParam() % 3);
  for (const Task task : { Task::Regions, Task::Fusion })
  {
    const Segmentation result = Apply(task, m_Image, Ideal(criterion));
    const Labels       labels = LabelsOf(result, m_Image.grid);
    size_t             pixel = 0;
    EXPECT_EQ(labels, Components(m_Image.Map([&](double value) { return 0 * value + labels[pixel++]; })));

    const Recount   recount(m_Image, labels);
    const Summary & summary = result.GetSummary();
    EXPECT_EQ(summary.pixels, recount.pixels);
    EXPECT_EQ(summary.boundaryFaces, recount.faces);
    EXPECT_NEAR(summary.residualSumOfSquares, recount.rss, 1e-9 * recount.rss);
    EXPECT_NEAR(summary.value, recount.Value(criterion), 1e-6);
  }
}

TEST_P(Property, BlankTilesCountLikeAnyOthers)
{
  // Each layer along the first axis is thick enough to hold whole tiles, wherever the seams fall.
  const Coordinates size = GetParam() % 2 == 0 ? Coordinates{ 1280, 140, 1 } : Coordinates{ 320, 5, 40 };
  const Picture     image = Picture::Draw(size, [&](double x, double, double) {
    const std::array<double, 4> layers{ 9.0, GetParam() < 4 ? m_Random.Normal() : 0.0, NAN, -7.0 };
    return layers[static_cast<size_t>(4 * x)];
  });
  Parameters        parameters = Ideal();
  parameters.noiseStandardDeviation = GetParam() < 6 ? 1.0 : 0.0;
  const Segmentation result = Apply(Task::Regions, image, parameters);
  const Labels       labels = LabelsOf(result, image.grid);
  EXPECT_EQ(labels, Components(image.Map([](double value) { return std::abs(value) < 7 ? 0.0 : value; })));

  const Recount recount(image, labels);
  EXPECT_EQ(result.GetSummary().pixels, recount.pixels);
  EXPECT_EQ(result.GetSummary().boundaryFaces, recount.faces);
  EXPECT_NEAR(result.GetSummary().residualSumOfSquares, recount.rss, 1e-9 * recount.rss);
  EXPECT_EQ(result.GetSummary().regions.back().mean, -7.0);
}

TEST_P(Property, FusionLeavesNoPairInATileThatPaysToMerge)
{
  const ImageModel model = UnitNoise();
  const Prices     prices{ 1.0, 0.2, 0.5 };
  PassRunner       runner = RunnerFor(model);
  const Partition  pieces = FusePixels(runner, prices);

  // The graph was measured afresh from the labels, so it checks the one that fusion built from its cells.
  const std::vector<uint32_t> & firsts = pieces.pieces->firstPiece;
  const auto tileOf = [&](uint32_t piece) { return std::upper_bound(firsts.begin(), firsts.end(), piece); };
  double     lowest = INFINITY;
  for (const Edge & edge : pieces.graph.edges)
  {
    const double added = pieces.graph.regions[edge.a].fit.MergeDeviance(pieces.graph.regions[edge.b].fit, model.law);
    if (tileOf(edge.a) == tileOf(edge.b))
    {
      lowest = std::min(lowest, added / (prices.face * edge.boundary + prices.region));
    }
  }
  EXPECT_GT(lowest, 0.9999);
  EXPECT_LT(lowest, INFINITY) << "there was no pair to check";
}

TEST_P(Property, TheScanCriterionDependsOnTheLabelsAlone)
{
  const Picture      image = m_Image.Map([](double value) { return std::isnan(value) ? 0.0 : value; });
  const Segmentation result = Apply(Task::Regions, Blurred(image));
  const Labels       labels = LabelsOf(result, image.grid);
  const Picture      given{ image.grid, { labels.begin(), labels.end() } };
  EXPECT_NEAR(Apply(Task::Evaluation, Blurred(image), {}, &given).GetSummary().value, result.GetSummary().value, 1e-6);
}

TEST_P(Property, NoStepRaisesWhatItMinimises)
{
  const ImageModel model = UnitNoise();
  PassRunner       runner = RunnerFor(model);
  const Prices     prices{ 1.0, 1.1, 10.0 };
  const auto       energy = [&](const Partition & partition, double perRegion) {
    const Totals totals = partition.graph.Sum();
    return totals.deviance + prices.face * totals.boundary + perRegion * totals.regions;
  };

  Partition partition = LayBlocks(runner, 5).Connected(model.law);
  for (int round = 0; round < 3; ++round)
  {
    const Partition moved = Refine(runner, partition, prices, false).Connected(model.law);
    EXPECT_LE(energy(moved, 0.0), energy(partition, 0.0) * (1 + 1e-6)) << "cuts are rounded to 1/2048 of a face";
    partition = moved.Grouped(Fuse(FusionGraph(moved.graph), model.law, prices), model.law);
    EXPECT_LE(energy(partition, prices.region), energy(moved, prices.region) * (1 + 1e-12));
  }
}

TEST_P(Property, FusionLeavesNoPairWorthMergeing)
{
  // At low prices, most rounds change only a few of the many regions.
  const ImageModel model = UnitNoise();
  const Prices     prices{ 1.0, 0.1, 0.5 };
  PassRunner       runner = RunnerFor(model);
  const Partition  blocks = LayBlocks(runner, 24).Connected(model.law);
  const Partition  fused = blocks.Grouped(Fuse(FusionGraph(blocks.graph), model.law, prices), model.law);
  EXPECT_LT(fused.NumberOfRegions(), blocks.NumberOfRegions());
  for (const Edge & edge : fused.graph.edges)
  {
    const Fit &  a = fused.graph.regions[edge.a].fit;
    const Fit &  b = fused.graph.regions[edge.b].fit;
    const double added = a.weight * b.weight / (a.weight + b.weight) * a.level.SquaredDistance(b.level) / 2;
    ASSERT_GE(added * (1 + 1e-5), prices.face * edge.boundary + prices.region);
  }
}

TEST_P(Property, GivenLabelsNeverGetWorse)
{
  const Picture start = Garden(m_Image.grid.size);
  const double  before = Apply(Task::Evaluation, m_Image, {}, &start).GetSummary().value;
  for (const Task task : { Task::Merging, Task::Competition, Task::Regions })
  {
    EXPECT_LE(Apply(task, m_Image, {}, &start).GetSummary().value, before);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, Property, testing::Range(0, 8));
