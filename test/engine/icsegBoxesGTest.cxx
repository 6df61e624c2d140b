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
Picture
WithUnitNoise(const Picture & clean)
{
  Random random(100);
  return clean.Map([&](double value) { return value + random.Normal(); });
}

/** The bounds of all that is not 0, with a margin. */
Box
BoxAround(const Picture & thing, int64_t margin = 2)
{
  Box box;
  thing.grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
    if (thing.values[thing.grid.Whole().Offset(pixel)] != 0)
    {
      box = box.Hull(Box::OfRun(pixel, 1).Padded({ margin, margin, margin }));
    }
  });
  return box;
}

Labels
Pick(const Picture & image, const Prompts & prompts, bool follows = false)
{
  Parameters parameters;
  parameters.followThroughSlices = follows;
  parameters.prompts = prompts;
  return LabelsOf(Apply(Task::Boxes, image, parameters), image.grid);
}

double
Dice(const Picture & thing, const Labels & found)
{
  double common = 0.0;
  double total = 0.0;
  for (size_t pixel = 0; pixel < found.size(); ++pixel)
  {
    common += thing.values[pixel] != 0 && found[pixel] != 0;
    total += (thing.values[pixel] != 0) + (found[pixel] != 0);
  }
  return 2 * common / total;
}

Picture
Egg(const Coordinates & size)
{
  return Picture::Draw(size, [](double x, double y, double z) {
    return std::hypot((x - 0.5) / 0.3, (y - 0.5) / 0.2, (z - 0.5) / 0.25) < 1;
  });
}
} // namespace

TEST(Boxes, FindBrightAndDarkThings)
{
  for (const Coordinates & size : { Coordinates{ 150, 140, 1 }, Coordinates{ 70, 64, 50 } })
  {
    const Picture egg = Egg(size);
    for (const double contrast : { 4.0, -4.0 })
    {
      const Picture image = WithUnitNoise(egg.Map([&](double inside) { return contrast * inside; }));
      EXPECT_GT(Dice(egg, Pick(image, { { BoxAround(egg) }, {}, {} })), 0.95);
    }
  }
}

TEST(Boxes, TheMarginDoesNotSetTheVolume)
{
  const Picture egg = Egg({ 44, 44, 44 });
  const Picture image = WithUnitNoise(Blurred(egg).Map([](double share) { return 20 * share; }));
  const double  volume = std::accumulate(egg.values.begin(), egg.values.end(), 0.0);
  for (const int64_t margin : { 0, 3, 8 })
  {
    const Labels found = Pick(image, { { BoxAround(egg, margin) }, {}, {} });
    EXPECT_NEAR(std::accumulate(found.begin(), found.end(), 0.0) / volume, 1, 0.12) << margin;
  }
}

TEST(Boxes, AClickAloneGivesTheThingUnderIt)
{
  for (const Coordinates & size : { Coordinates{ 150, 140, 1 }, Coordinates{ 60, 54, 40 } })
  {
    const Picture     egg = Egg(size);
    const Coordinates offCentre{ 2 * size[0] / 5, size[1] / 2, size[2] / 2 };
    EXPECT_GT(Dice(egg, Pick(WithUnitNoise(egg.Map([](double in) { return 6 * in; })), { {}, { offCentre }, {} })),
              0.93);
  }
}

TEST(Boxes, ABoxOnOneSliceStaysThereUnlessItIsFollowed)
{
  const Picture egg = Egg({ 60, 54, 40 });
  const Picture image = WithUnitNoise(egg.Map([](double inside) { return 6 * inside; }));
  Box           box = BoxAround(egg);
  box.begin[2] = 20;
  box.end[2] = 21;
  Picture section = egg;
  egg.grid.Whole().ForEachPixel(
    [&](const Coordinates & pixel) { section.values[egg.grid.Whole().Offset(pixel)] *= pixel[2] == 20; });
  EXPECT_GT(Dice(section, Pick(image, { { box }, {}, {} })), 0.95);
  EXPECT_GT(Dice(egg, Pick(image, { { box }, {}, {} }, true)), 0.93);
}

TEST(Boxes, AnOutsideClickTakesAwayOnlyItsOwnPart)
{
  const auto disc = [](double centre) {
    return Picture::Draw({ 100, 100, 1 },
                         [=](double x, double y, double) { return std::hypot(x - centre, y - 0.5) < 0.16; });
  };
  Picture both = disc(0.35);
  std::transform(
    both.values.begin(), both.values.end(), disc(0.65).values.begin(), both.values.begin(), std::logical_or<>());
  const Picture image = WithUnitNoise(both.Map([](double inside) { return 8 * inside; }));
  ASSERT_GT(Dice(both, Pick(image, { { BoxAround(both) }, {}, {} })), 0.95);
  EXPECT_GT(Dice(disc(0.35), Pick(image, { { BoxAround(both) }, {}, { { 65, 50, 0 } } })), 0.9);
}

TEST(Boxes, ADeadCoreBelongsToItsTumour)
{
  const auto    radius = [](double x, double y) { return std::hypot(x - 0.5, y - 0.5); };
  const Picture tumour = Picture::Draw({ 120, 120, 1 }, [&](double x, double y, double) { return radius(x, y) < 0.3; });
  const Picture rim = Picture::Draw(
    tumour.grid.size, [&](double x, double y, double) { return radius(x, y) < 0.3 && radius(x, y) > 0.15 ? 10 : 0; });
  EXPECT_GT(Dice(tumour, Pick(WithUnitNoise(rim), { { BoxAround(tumour) }, {}, {} })), 0.95);
}

TEST(Boxes, EveryClickIsObeyed)
{
  Random        random(101);
  const Picture egg = Egg({ 100, 90, 1 });
  const Picture image = WithUnitNoise(egg.Map([](double inside) { return 8 * inside; }));
  Prompts       prompts{ { BoxAround(egg) }, {}, {} };
  for (int click = 0; click < 4; ++click)
  {
    prompts.inside.push_back({ 22 + 14 * click, 28 + random.Below(34), 0 });
    prompts.outside.push_back({ 29 + 14 * click, 28 + random.Below(34), 0 });
  }
  const Labels found = Pick(image, prompts);
  for (size_t click = 0; click < prompts.inside.size(); ++click)
  {
    EXPECT_EQ(found[image.grid.Whole().Offset(prompts.inside[click])], 1U);
    EXPECT_EQ(found[image.grid.Whole().Offset(prompts.outside[click])], 0U);
  }
}

TEST(Boxes, TheSmallerOneWinsAnOverlap)
{
  const Picture egg = Egg({ 150, 140, 1 });
  const Picture yolk =
    Picture::Draw(egg.grid.size, [](double x, double y, double) { return std::hypot(x - 0.5, y - 0.5) < 0.08; });
  Picture image = egg;
  std::transform(
    egg.values.begin(), egg.values.end(), yolk.values.begin(), image.values.begin(), [](double a, double b) {
      return 8 * (a + b);
    });
  const Labels found = Pick(WithUnitNoise(image), { { BoxAround(yolk), BoxAround(egg) }, {}, {} });
  EXPECT_EQ(found[image.grid.Whole().Offset({ 75, 70, 0 })], 1U);
  EXPECT_EQ(found[image.grid.Whole().Offset({ 45, 70, 0 })], 2U);
}

TEST(Boxes, BadPromptsAreNamed)
{
  const Picture image = WithUnitNoise(Egg({ 40, 40, 1 }));
  const Box     box{ { 5, 5, 0 }, { 20, 20, 1 } };
  const Box     beyond{ { 50, 5, 0 }, { 60, 20, 1 } };
  EXPECT_PRED2(Mentions, Complaint([&] { Pick(image, { { beyond }, {}, {} }); }), "outside");
  EXPECT_PRED2(Mentions, Complaint([&] { Pick(image, { { box }, { { 30, 30, 0 } }, {} }); }), "no box");
}
