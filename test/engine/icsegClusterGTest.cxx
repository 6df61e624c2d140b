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
#include "icsegCluster.h"
#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
using Runs = std::vector<std::string>;

std::vector<std::string_view>
RunsFor(const Excerpt & excerpt, const std::shared_ptr<void> & all)
{
  std::vector<std::string_view> runs(excerpt.columns.size());
  std::transform(excerpt.columns.begin(), excerpt.columns.end(), runs.begin(), [&](size_t column) -> std::string_view {
    return static_cast<const Runs *>(all.get())->at(column);
  });
  return runs;
}

template <typename T>
std::vector<T>
Cropped(const std::vector<T> & values, const Grid & grid, const Box & box)
{
  std::vector<T> cropped;
  box.ForEachPixel([&](const Coordinates & pixel) { cropped.push_back(values[grid.Whole().Offset(pixel)]); });
  return cropped;
}

/** Each column gets a copy of its own pixels, and no others. */
PassResult
PassInTurn(const PassPlan & plan, const Picture & image, const Picture & seeds)
{
  const auto runs = std::make_shared<Runs>();
  const auto notes = std::make_shared<Runs>();
  PassResult result{ {}, runs, notes };
  for (const auto & [footprint, excerpt] : plan.columns)
  {
    const std::vector<double> pixels = Cropped(image.values, image.grid, footprint);
    const std::vector<double> marks = Cropped(seeds.values, image.grid, footprint);
    MemorySource              imageSource(pixels.data(), image.grid);
    MemorySource              seedSource(marks.data(), image.grid);
    const Inputs              inputs{ image.grid, &imageSource, nullptr, &seedSource, {}, footprint };
    const ColumnResult        column =
      WorkOnColumn(plan.order, excerpt.message, RunsFor(excerpt, plan.earlierRuns), inputs, 7);
    result.graphs.push_back(column.graph);
    runs->push_back(column.runs);
    notes->push_back(column.notes);
  }
  return result;
}

uint32_t
CountObjectsBothWays(const Picture & image)
{
  const Cluster      cluster{ 4, [&](const PassPlan & plan, const auto &) { return PassInTurn(plan, image, image); } };
  const Segmentation parted = RunOnCluster(Task::Objects, image.grid, false, {}, cluster);
  const Excerpt      excerpt = ExcerptOf(parted, image.grid.Whole());
  EXPECT_EQ(LabelsOf(Restore(Describe(parted), excerpt.message, RunsFor(excerpt, RunsOf(parted))), image.grid),
            LabelsOf(Apply(Task::Objects, image), image.grid));
  return parted.GetLargestLabel();
}
} // namespace

TEST(Cluster, ColumnsGiveTheResultOfOnePiece)
{
  Random random(80);
  for (const Coordinates & size : { Coordinates{ 400, 140, 1 }, Coordinates{ 100, 70, 36 } })
  {
    const Picture image = Blurred(Garden(size)).Noisy(3, random);
    const Picture seeds = image.Map([&](double) { return random.Below(3000) == 0 ? 1 + random.Below(4) : 0; });
    const Cluster cluster{ 4, [&](const PassPlan & plan, const auto &) { return PassInTurn(plan, image, seeds); } };
    for (const Task task : { Task::Regions, Task::Classes, Task::Seeds })
    {
      const Segmentation whole = Apply(task, image, {}, task == Task::Seeds ? &seeds : nullptr);
      const Segmentation parted = RunOnCluster(task, image.grid, task == Task::Seeds, {}, cluster);
      EXPECT_EQ(parted.GetSummary().value, whole.GetSummary().value);

      const Box     box{ { 20, 9, 0 }, { size[0], size[1] - 5, size[2] } };
      const Excerpt excerpt = ExcerptOf(parted, box);
      Labels        labels(box.NumberOfPixels());
      Restore(Describe(parted), excerpt.message, RunsFor(excerpt, RunsOf(parted))).PaintLabels(box, labels.data());
      EXPECT_EQ(labels, Cropped(LabelsOf(whole, image.grid), image.grid, box));
    }
  }
}

TEST(Cluster, EnlargedCellsGiveTheObjectsOfOnePiece)
{
  Random        random(81);
  const Picture walls = Picture::Draw({ 140, 100, 1 }, [](double x, double y, double) {
                          return std::min(std::fmod(7 * x, 1), std::fmod(5 * y, 1)) < 0.2 ? 30 : 0;
                        }).Noisy(10, random);
  for (const int64_t factor : { 1, 3 })
  {
    Picture image{ { { 140 * factor, 100 * factor, 1 } }, {} };
    image.grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
      image.values.push_back(walls.values[walls.grid.Whole().Offset({ pixel[0] / factor, pixel[1] / factor, 0 })]);
    });
    EXPECT_EQ(CountObjectsBothWays(image), 35U);
  }
}

TEST(Cluster, BlocksOfALargeImageGiveTheObjectsOfOnePiece)
{
  // Four discs and their noisy surroundings lie across the seams of blocks, in a blank image of over 2^24 pixels.
  Random        random(82);
  const Picture image = Picture::Draw({ 4100, 4100, 1 }, [&](double x, double y, double) {
    const double across = std::abs(4100 * x - 2010);
    const double down = std::abs(4100 * y - 2010);
    return std::max(across, down) > 150 ? 0 : 20 + 20 * (std::hypot(across - 50, down - 50) < 30) + random.Normal();
  });
  EXPECT_EQ(CountObjectsBothWays(image), 6U);
}

TEST(Cluster, AWorkerOfAnotherVersionSaysSo)
{
  EXPECT_PRED2(Mentions, Complaint([] { Restore("12345678", "", {}); }), "same version");
}
