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
#include "classes/icsegLevels.h"
#include "icsegOracle.h"

#include <map>

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Regions of 10 pixels in a row, each sharing one face with the next. */
RegionGraph
RowOf(const std::vector<double> & levels)
{
  RegionGraph row;
  for (uint32_t index = 0; index < levels.size(); ++index)
  {
    row.regions.push_back({ { 10.0, levels[index] }, 0.0, 10, levels[index], 0.0, index, 0 });
    if (index > 0)
    {
      row.edges.push_back({ index - 1, index, 1, 1.0 });
    }
  }
  return row;
}
} // namespace

TEST(Levels, SlicesKeepEqualLevelsTogetherAndNeverOverlap)
{
  Random              random(1);
  std::vector<double> levels(5000);
  std::generate(levels.begin(), levels.end(), [&] { return random.Below(1000); });
  const Grouping slices = SliceLevels(RowOf(levels), {});
  ASSERT_EQ(slices.count, MaximumNumberOfClasses);

  std::map<double, uint32_t> sliceOfLevel;
  for (size_t region = 0; region < levels.size(); ++region)
  {
    EXPECT_EQ(sliceOfLevel.emplace(levels[region], slices.groupOf[region]).first->second, slices.groupOf[region]);
  }
  uint32_t runs = 0;
  uint32_t last = UINT32_MAX;
  for (const auto & [level, slice] : sliceOfLevel)
  {
    runs += std::exchange(last, slice) != slice;
  }
  EXPECT_EQ(runs, slices.count);
}

TEST(Levels, FewLevelsStillGiveASliceForEachRegion)
{
  EXPECT_EQ(SliceLevels(RowOf({ 1, 2, 1, 2, 1 }), {}).count, 5U);
}

TEST(Levels, AWideTailIsAClassButHalfOfAGaussianIsNone)
{
  Random              random(2);
  std::vector<double> levels(2000);
  std::generate(levels.begin(), levels.end(), [&] { return 40 + 20 * random.Normal(); });
  const auto count = [&] {
    const RegionGraph regions = RowOf(levels);
    return CountSpreads(regions.Pooled(SliceLevels(regions, {}), {}), {}, 10);
  };
  EXPECT_EQ(count(), 1U);
  std::generate_n(std::back_inserter(levels), 60, [&] { return 500 + 120 * random.Normal(); });
  EXPECT_EQ(count(), 2U);
}

TEST(Levels, TwoClassesAreChosenJustWhenTheyPayForTheirBoundaries)
{
  // Levels 0, d, 0, d with sigma 1 leave a deviance of 40 (d / 2)^2 / 2 in one class. Two classes cost one more region,
  // three faces, the sizes, and a choice between two for each of four pieces.
  const double    price = std::log(40) + 3 * std::log(3) + (2 * std::log(20) - std::log(40)) / 2 + 4 * std::log(2);
  const double    evenStep = std::sqrt(price / 5);
  const Criterion criterion{ CriterionEnum::MDL, 40.0, 1.0, 1.0 };
  const auto      classesAt = [&](double step) {
    return ChooseCount(RowOf({ 0, step, 0, step }), Grouping::Apart(4), {}, criterion).groupOf;
  };
  EXPECT_EQ(classesAt(1.001 * evenStep), (std::vector<uint32_t>{ 0, 1, 0, 1 }));
  EXPECT_EQ(classesAt(0.999 * evenStep), (std::vector<uint32_t>{ 0, 0, 0, 0 }));
}
