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
#include "graph/icsegMergeEdges.h"
#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Hands out copies of just the slices asked for, so that a stale pointer reads freed memory. */
class CountingSource : public Source
{
public:
  explicit CountingSource(const Picture & picture)
    : m_Picture(picture)
  {}

  Slab
  Read(int64_t begin, int64_t end) override
  {
    slicesRead += end - begin;
    thickest = std::max(thickest, end - begin);
    const int64_t slice = m_Picture.grid.PixelsPerSlice();
    m_Piece = std::vector(m_Picture.values.begin() + begin * slice, m_Picture.values.begin() + end * slice);
    return { m_Piece.data(), ScalarType::Double, begin, end };
  }

  int64_t slicesRead{};
  int64_t thickest{};

private:
  const Picture &     m_Picture;
  std::vector<double> m_Piece;
};

Executor
OnThreads(unsigned int count)
{
  Executor executor;
  executor.numberOfWorkers = count;
  return executor;
}
} // namespace

TEST(Threads, NeitherTheyNorDivisionsChangeTheResult)
{
  Random random(20);
  for (const Coordinates & size : { Coordinates{ 270, 300, 1 }, Coordinates{ 40, 36, 75 } })
  {
    const Picture image = Blurred(Garden(size)).Noisy(2, random);
    const Picture mask = Rings(size);
    for (const Task task : { Task::Regions, Task::Classes, Task::Objects })
    {
      for (Parameters parameters : { Parameters{}, Ideal() })
      {
        const auto run = [&](unsigned int threads, unsigned int divisions) {
          parameters.numberOfStreamDivisions = divisions;
          CountingSource     imageSource(image);
          CountingSource     maskSource(mask);
          const Segmentation result =
            itk::icseg::Run(task, { image.grid, &imageSource, &maskSource }, parameters, OnThreads(threads));
          EXPECT_EQ(imageSource.thickest, (image.grid.NumberOfSlices() + divisions - 1) / divisions);
          EXPECT_LE(imageSource.slicesRead, result.GetSummary().passes * image.grid.NumberOfSlices());
          EXPECT_LE(result.GetSummary().passes, 10U);
          return std::pair(LabelsOf(result, image.grid), result.GetSummary().value);
        };
        const auto whole = run(1, 1);
        EXPECT_EQ(run(5, 3), whole);
        EXPECT_EQ(run(2, 1000), whole);
      }
    }
  }
}

TEST(Threads, ProgressRisesToOneAndCanAbort)
{
  Random              random(21);
  const Picture       image = Garden({ 70, 70, 40 }).Noisy(2, random);
  std::vector<double> fractions;
  Executor            executor = OnThreads(3);
  executor.progress = [&](double fraction) { fractions.push_back(fraction); };
  Apply(Task::Regions, image, {}, nullptr, executor);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_LT(fractions.front(), 0.2);
  EXPECT_EQ(fractions.back(), 1.0);

  executor.progress = [](double fraction) {
    if (fraction > 0.35)
    {
      throw std::runtime_error("stop");
    }
  };
  EXPECT_EQ(Complaint([&] { Apply(Task::Regions, image, {}, nullptr, executor); }), "stop");
}

TEST(MergeEdges, GivesTheSameBitsInTheSameOrderOnAnyNumberOfThreads)
{
  constexpr int Nodes = 5000;
  Random        random(4);
  for (const int count : { 1, 2, 3, 300, Nodes })
  {
    Grouping groups{ std::vector<uint32_t>(Nodes), static_cast<uint32_t>(count) };
    std::generate(groups.groupOf.begin(), groups.groupOf.end(), [&] { return random.Below(count); });
    std::vector<Edge> edges(9 * Parts::LeastItems + 5);
    for (Edge & edge : edges)
    {
      edge = { static_cast<uint32_t>(random.Below(Nodes)),
               static_cast<uint32_t>(random.Below(Nodes)),
               1,
               1.0 / (1 + random.Below(1000)) };
    }
    const auto contractedOn = [&](unsigned int threads) {
      Executor executor;
      executor.numberOfWorkers = threads;
      std::vector<Edge> result = edges;
      Scratch<Edge>     scratch;
      MergeEdges(result, groups, scratch, executor);
      std::vector<std::tuple<uint32_t, uint32_t, uint64_t, double>> fields;
      fields.reserve(result.size());
      for (const Edge & edge : result)
      {
        fields.emplace_back(edge.a, edge.b, edge.faces, edge.boundary);
      }
      return fields;
    };
    const auto alone = contractedOn(1);
    for (const unsigned int threads : { 2, 3, 32 })
    {
      EXPECT_TRUE(contractedOn(threads) == alone) << count << " groups on " << threads << " threads";
    }
  }
}

TEST(Fuse, GivesTheSameGroupsOnAnyNumberOfThreads)
{
  // A square lattice, with so few levels that many links tie.
  constexpr uint32_t Side = 280;
  Random             random(5);
  RegionGraph        graph;
  std::vector<bool>  anchored;
  for (uint32_t node = 0; node < Side * Side; ++node)
  {
    graph.regions.emplace_back().fit = { 1.0, static_cast<double>(random.Below(12)) };
    anchored.push_back(random.Below(20) == 0);
    for (const uint32_t step : { 1U, Side })
    {
      if (node / step % Side > 0)
      {
        graph.edges.push_back({ node, node - step, 1, 1.0 });
      }
    }
  }
  ASSERT_GT(graph.edges.size(), 9 * Parts::LeastItems);
  const auto fusedOn = [&](unsigned int threads) {
    const Executor executor = OnThreads(threads);
    return Fuse(FusionGraph(graph, executor), NoiseLaw(), { 1.0, 1.0, 1.0 }, executor, anchored);
  };
  const Grouping   alone = fusedOn(1);
  std::vector<int> anchors(alone.count);
  for (size_t node = 0; node < anchored.size(); ++node)
  {
    anchors[alone.groupOf[node]] += anchored[node];
  }
  EXPECT_EQ(*std::max_element(anchors.begin(), anchors.end()), 1);
  EXPECT_LT(alone.count, Side * Side / 2);
  for (const unsigned int threads : { 2, 3, 32 })
  {
    EXPECT_TRUE(fusedOn(threads).groupOf == alone.groupOf) << threads << " threads";
  }
}
