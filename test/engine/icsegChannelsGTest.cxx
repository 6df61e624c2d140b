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

#include <deque>

namespace
{
const Coordinates Size{ 120, 110, 1 };

Segmentation
SegmentChannels(const std::vector<Picture> & channels, Task task = Task::Regions)
{
  std::deque<MemorySource> sources;
  Inputs                   inputs{ channels.front().grid };
  for (const Picture & channel : channels)
  {
    Source * source = &sources.emplace_back(channel.values.data(), channel.grid);
    (inputs.image == nullptr ? inputs.image : inputs.furtherImages.emplace_back()) = source;
  }
  return itk::icseg::Run(task, inputs, {});
}

Picture
Noise(Random & random)
{
  return Picture::Draw(Size, [&](double, double, double) { return random.Normal(); });
}
} // namespace

TEST(Channels, AnEdgeMayShowOnlyInTheirDifference)
{
  Random        random(60);
  const Picture truth = Rings(Size);
  const Picture first = Noise(random).Map([](double value) { return 100 * value; });
  Picture       second = truth.Noisy(4, random);
  for (size_t pixel = 0; pixel < second.values.size(); ++pixel)
  {
    second.values[pixel] = 1e-6 * (second.values[pixel] + first.values[pixel]);
  }
  EXPECT_EQ(Count(Segment(second)), 1U);
  for (const Task task : { Task::Regions, Task::Objects })
  {
    EXPECT_GT(Agreement(Components(truth), LabelsOf(SegmentChannels({ first, second }, task), truth.grid)), 0.99);
  }
}

TEST(Channels, CopiesAndConstantsAddNothing)
{
  Random             random(61);
  const Picture      image = Garden(Size).Noisy(2, random);
  const Segmentation result = SegmentChannels(
    { image.Map([](double) { return 4.0; }), image, image.Map([](double value) { return 3 - 2 * value; }) });
  EXPECT_EQ(LabelsOf(result, image.grid), Segment(image));
  EXPECT_EQ(result.GetSummary().independentChannels, 1);
  for (const RegionSummary & region : result.GetSummary().regions)
  {
    EXPECT_EQ(region.Mean(0), 4.0);
    EXPECT_NEAR(region.Mean(2), 3 - 2 * region.Mean(1), 1e-9);
    EXPECT_NEAR(region.StandardDeviation(2), 2 * region.StandardDeviation(1), 1e-6);
  }
}

TEST(Channels, NoiseIsOneRegionUpToTheLimit)
{
  Random               random(62);
  std::vector<Picture> channels;
  std::generate_n(std::back_inserter(channels), MaximumNumberOfChannels, [&] { return Noise(random); });
  channels.back().values[5] = std::numeric_limits<double>::infinity();
  Labels expected(channels.back().values.size(), 1);
  expected[5] = 0;
  EXPECT_EQ(LabelsOf(SegmentChannels(channels), channels.back().grid), expected);
  channels.push_back(Noise(random));
  EXPECT_PRED2(Mentions, Complaint([&] { SegmentChannels(channels); }), "65 channels");
}
