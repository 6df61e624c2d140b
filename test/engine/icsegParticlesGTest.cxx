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
#include "arrays/icsegPooling.h"
#include "icsegOracle.h"
#include "network/icsegConvolution.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Balls on a lattice, each numbered. They overlap where `pitch` is less than their diameter. */
Picture
Balls(const Grid & grid, const Coordinates & counts, double radius, double pitch)
{
  Picture picture{ grid, {} };
  grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
    double square = 0.0;
    double number = 0.0;
    for (int axis = 2; axis >= 0; --axis)
    {
      const auto   count = static_cast<double>(counts[axis]);
      const double offset = static_cast<double>(2 * pixel[axis] + 1 - grid.size[axis]) / 2 * grid.spacing[axis];
      const double place = offset / pitch + (count - 1) / 2;
      const double nearest = std::clamp(std::round(place), 0.0, count - 1);
      square += std::pow((place - nearest) * pitch, 2);
      number = number * count + nearest;
    }
    picture.values.push_back(square < radius * radius ? number + 1 : 0);
  });
  return picture;
}

Picture
Photographed(const Picture & balls, double contrast = 15)
{
  Random random(90);
  return balls.Map([&](double number) { return (number > 0 ? contrast : 0) + random.Normal(); });
}

Labels
Particles(const Picture & image, const Parameters & parameters = {})
{
  return LabelsOf(Apply(Task::Particles, image, parameters), image.grid);
}
} // namespace

TEST(Particles, AreFoundAtAnySize)
{
  for (const int64_t radius : { 3, 10, 40 })
  {
    const auto    size = static_cast<double>(radius);
    const Picture balls = Balls({ { 18 * radius, 14 * radius, 1 } }, { 4, 3, 1 }, size, 4 * size);
    const Picture image = Photographed(balls);
    const auto    result = Apply(Task::Particles, image);
    EXPECT_EQ(result.GetLargestLabel(), 12U) << radius;
    EXPECT_NEAR(result.GetSummary().diameter, 2 * size, 0.4 * size);
    EXPECT_GT(Agreement(Components(balls), LabelsOf(result, image.grid)), 0.95);
  }
}

TEST(Particles, AClumpIsPartedAlsoInThickSlices)
{
  for (const Grid & grid : { Grid{ { 90, 60, 1 } }, Grid{ { 90, 60, 20 }, { 1, 1, 2.5 } } })
  {
    const Picture balls = Balls(grid, { 2, 1, 1 }, 12, 20);
    const Labels  found = Particles(Photographed(balls));
    EXPECT_EQ(Count(found), 2U);
    EXPECT_GT(Agreement(Components(balls), found), 0.97);
  }
}

TEST(Particles, AnEmptyFieldHasNone)
{
  for (const Coordinates & size : { Coordinates{ 300, 200, 1 }, Coordinates{ 60, 50, 40 } })
  {
    const Picture empty = Picture::Draw(size, [](double, double, double) { return 0; });
    EXPECT_EQ(Count(Particles(empty)), 0U);
    EXPECT_EQ(Count(Particles(Photographed(empty))), 0U);
    Random        random(92);
    const Picture vignetted = Picture::Draw(size, [&](double x, double y, double) {
      return random.Normal() - 20 * (std::pow(x - 0.5, 2) + std::pow(y - 0.5, 2));
    });
    EXPECT_EQ(Count(Particles(vignetted)), 0U);
  }
}

TEST(Particles, HeedTheirOptions)
{
  const Picture balls = Balls({ { 130, 100, 1 } }, { 5, 3, 1 }, 8, 30);
  const Labels  usual = Particles(Photographed(balls));
  EXPECT_EQ(Count(usual), 15U);

  Parameters parameters;
  parameters.darkParticles = true;
  EXPECT_EQ(Particles(Photographed(balls).Map(std::negate<>()), parameters), usual);
  parameters = {};
  parameters.dropBorder = true;
  EXPECT_EQ(Count(Particles(Photographed(balls), parameters)), 9U);
  parameters.minimumDiameter = 20;
  EXPECT_EQ(Count(Particles(Photographed(balls), parameters)), 0U);
}

TEST(Particles, AreNotCutAtSeams)
{
  const Picture image = Photographed(Balls({ { 100, 90, 110 } }, { 5, 4, 5 }, 5, 17));
  const Labels  whole = Particles(image);
  EXPECT_EQ(Count(whole), 100U);
  Parameters parameters;
  parameters.numberOfStreamDivisions = 7;
  EXPECT_EQ(Particles(image, parameters), whole);
}

TEST(Particles, AreFoundInAnyPlaneAndInThinSlabs)
{
  for (const Coordinates & counts : { Coordinates{ 3, 1, 2 }, Coordinates{ 1, 3, 2 }, Coordinates{ 3, 2, 1 } })
  {
    for (const int64_t thickness : { 1, 2, 5, 9, 12, 16 })
    {
      Grid grid;
      std::transform(counts.begin(), counts.end(), grid.size.begin(), [=](int64_t count) {
        return count > 1 ? 40 * count : thickness;
      });
      const Picture balls = Balls(grid, counts, 10, 40);
      const Labels  found = Particles(Photographed(balls));
      EXPECT_EQ(Count(found), 6U) << thickness;
      EXPECT_GT(Agreement(Components(balls), found), 0.96) << thickness;
    }
  }
}

TEST(Particles, ConvolutionMatchesItsDefinition)
{
  constexpr int Inputs = 3;
  constexpr int Outputs = 6;
  Random        random(91);
  const auto    small = [&] { return static_cast<int16_t>(static_cast<int>(random.Below(19)) - 9); };
  for (const auto & [dimension, size] :
       { std::pair(2, Coordinates{ 21, 5, 1 }), { 3, { 7, 4, 5 } }, { 3, { 2, 1, 1 } } })
  {
    const Grid         grid{ size };
    FeatureMaps        maps(dimension, size, Inputs);
    std::vector<Field> inputs;
    for (int channel = 0; channel < Inputs; ++channel)
    {
      maps.SetChannel(channel, inputs.emplace_back(Field::From(grid, [&](size_t) { return small(); })));
    }
    const Box            kernel = Box::OfRun({}, 1).Padded({ 1, 1, dimension - 2 });
    std::vector<int16_t> weights(Outputs * (Inputs * kernel.NumberOfPixels() + 1));
    std::generate(weights.begin(), weights.end(), small);
    const int16_t *   next = weights.data();
    const FeatureMaps result = maps.Convolved(1, Outputs, true, next);
    EXPECT_EQ(next, weights.data() + weights.size());

    for (int output = 0; output < Outputs; ++output)
    {
      const Field expected = Field::From(grid, [&](size_t index) {
        const Coordinates cell = grid.Whole().PixelAt(static_cast<int64_t>(index));
        float             sum = weights[weights.size() - Outputs + output];
        kernel.ForEachPixel([&](const Coordinates & step) {
          const Coordinates other{ cell[0] + step[0], cell[1] + step[1], cell[2] + step[2] };
          for (int input = 0; input < Inputs && !Box::OfRun(other, 1).Intersection(grid.Whole()).Empty(); ++input)
          {
            const int64_t term = (output * kernel.NumberOfPixels() + kernel.Offset(step)) * Inputs + input;
            sum += static_cast<float>(weights[term]) * inputs[input].At(other);
          }
        });
        return std::max(sum, 0.0F) * FeatureMaps::WeightUnit;
      });
      EXPECT_EQ(result.Channel(output, grid).values, expected.values);
    }
  }
}

TEST(Particles, APixelTakesTheLabelOfMostWeight)
{
  Array<uint32_t> labels(Grid{ { 2, 2, 1 } });
  labels.values = { 7, 5, 5, 0 };
  const Box          pixels{ {}, { 20, 20, 1 } };
  const Interpolator interpolator(labels.grid, pixels, pixels);

  // At 0.25 of the way along both axes, 7 weighs 0.5625 and 5 weighs 0.375. At 0.45, they weigh 0.3025 and 0.495.
  EXPECT_EQ(interpolator.LabelAt(labels, { 7, 7, 0 }), 7U);
  EXPECT_EQ(interpolator.LabelAt(labels, { 9, 9, 0 }), 5U);
  EXPECT_EQ(interpolator.LabelAt(labels, { 14, 14, 0 }), 5U);
}

TEST(Particles, AreFoundWhenTinyAndCrowdedOrFaint)
{
  EXPECT_EQ(Count(Particles(Blurred(Photographed(Balls({ { 120, 120, 1 } }, { 12, 12, 1 }, 3, 10))))), 144U);
  EXPECT_EQ(Count(Particles(Photographed(Balls({ { 200, 200, 1 } }, { 5, 5, 1 }, 10, 40), 1.2))), 25U);
}

TEST(Particles, KeepTheirSizeWhereAMaskCutsThem)
{
  Picture image = Photographed(Balls({ { 200, 200, 1 } }, { 5, 5, 1 }, 10, 40));
  for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
  {
    image.values[pixel] = pixel % 200 < 100 ? image.values[pixel] : NAN;
  }
  const auto result = Apply(Task::Particles, image);
  EXPECT_EQ(result.GetLargestLabel(), 15U);
  EXPECT_NEAR(result.GetSummary().diameter, 20, 2);
}

TEST(Particles, AFrameTakesNothingFromThoseThatItCuts)
{
  // The frame cuts the outer balls through their middles.
  const Picture balls = Balls({ { 200, 200, 1 } }, { 5, 5, 1 }, 9, 40);
  const Box     inside{ { 20, 20, 0 }, { 180, 180, 1 } };
  Picture       framed = Photographed(balls);
  Picture       masked = framed;
  for (size_t pixel = 0; pixel < framed.values.size(); ++pixel)
  {
    if (!inside.Contains(balls.grid.Whole().PixelAt(static_cast<int64_t>(pixel))))
    {
      framed.values[pixel] = -2000;
      masked.values[pixel] = NAN;
    }
  }
  EXPECT_EQ(Count(Particles(framed)), 25U);
  EXPECT_GT(Agreement(Particles(masked), Particles(framed)), 0.99);

  // Here the constant value is the background.
  Random random(93);
  EXPECT_EQ(Count(Particles(balls.Map([&](double number) { return number > 0 ? 100 + random.Normal() : 0; }))), 25U);
}

TEST(Particles, TheirSignIsFoundUnlessItIsGiven)
{
  const Picture image = Photographed(Balls({ { 200, 160, 1 } }, { 4, 3, 1 }, 8, 45), -15);
  const auto    result = Apply(Task::Particles, image);
  EXPECT_TRUE(result.GetSummary().dark);
  EXPECT_EQ(result.GetLargestLabel(), 12U);

  Parameters parameters;
  parameters.brightParticles = true;
  EXPECT_FALSE(Apply(Task::Particles, image, parameters).GetSummary().dark);
}

TEST(Particles, NoDishFrameOrSpeckDecides)
{
  const Picture colonies = Photographed(Balls({ { 260, 260, 1 } }, { 4, 4, 1 }, 6, 36));
  const auto    countWith = [&](auto addedAt) {
    Picture image = Picture::Draw(colonies.grid.size, addedAt);
    std::transform(
      image.values.begin(), image.values.end(), colonies.values.begin(), image.values.begin(), std::plus<>());
    return Count(Particles(image));
  };
  EXPECT_EQ(countWith([](double x, double y, double) { return std::hypot(x - 0.5, y - 0.5) < 0.44 ? 50 : 0; }), 16U);
  EXPECT_EQ(countWith([](double x, double y, double) {
              return std::min({ x, y, 1 - x, 1 - y }) < 0.1 ? -300 : 0;
            }),
            16U);

  // The speck itself may count.
  EXPECT_NEAR(
    countWith([](double x, double y, double) { return std::hypot(x - 0.5, y - 0.5) < 0.01 ? 9000 : 0; }), 16.5, 0.5);
}

TEST(Particles, MayHaveTwoSizes)
{
  Picture       balls = Balls({ { 280, 240, 1 } }, { 7, 6, 1 }, 7, 38);
  const Picture wide = Balls({ { 280, 130, 1 } }, { 2, 1, 1 }, 28, 130);
  balls.grid.size[1] += wide.grid.size[1];
  balls.values.insert(balls.values.end(), wide.values.begin(), wide.values.end());
  const Labels found = Particles(Photographed(balls));
  EXPECT_EQ(Count(found), 44U);
  EXPECT_GT(Agreement(Components(balls), found), 0.96);
}

TEST(Particles, TheEdgeOfAMaskIsABorder)
{
  Picture image = Photographed(Balls({ { 200, 200, 1 } }, { 5, 5, 1 }, 10, 40));
  for (size_t pixel = 0; pixel < image.values.size(); ++pixel)
  {
    image.values[pixel] = pixel % 200 < 100 ? image.values[pixel] : -100;
  }
  Parameters parameters;
  parameters.ignoredValue = -100;
  parameters.dropBorder = true;
  EXPECT_EQ(Count(Particles(image, parameters)), 10U);
}

TEST(Particles, TheFirstAndLastSliceAreNoSides)
{
  const Picture image = Photographed(Balls({ { 130, 100, 3 } }, { 5, 3, 1 }, 8, 30));
  Parameters    parameters;
  parameters.dropSides = true;
  EXPECT_EQ(Count(Particles(image, parameters)), 9U);
  parameters.dropBorder = true;
  EXPECT_EQ(Count(Particles(image, parameters)), 0U);
}
