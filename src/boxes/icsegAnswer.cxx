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
#include "boxes/icsegAnswer.h"

#include "arrays/icsegComponents.h"
#include "arrays/icsegFilters.h"
#include "boxes/icsegBoxNetwork.h"
#include "network/icsegUNet.h"

namespace itk::icseg
{
namespace
{
std::vector<float>
ValuesOnSide(const Answer & answer, const Field & values, bool isInside)
{
  std::vector<float> own;
  for (size_t cell = 0; cell < values.size(); ++cell)
  {
    if (answer.patch->isPresent[cell] != 0 && (answer.logOdds[cell] > 0) == isInside)
    {
      own.push_back(values[cell]);
    }
  }
  return own;
}

/** A thing's dead core or vessel belongs to it, whatever its value. */
void
FillHoles(Field & logOdds)
{
  const Components gaps =
    ConnectedComponents(Mask::From(logOdds.grid, [&](size_t cell) { return logOdds[cell] > 0; }), false);
  std::vector<bool> isOpen(gaps.count + 1);
  ForEachBorderSide(logOdds.grid, [&](const Box & side) {
    side.ForEachPixel([&](const Coordinates & cell) { isOpen[gaps.At(cell)] = true; });
  });
  for (size_t cell = 0; cell < logOdds.size(); ++cell)
  {
    logOdds[cell] = gaps[cell] != 0 && !isOpen[gaps[cell]] && logOdds[cell] > Excluded ? 2.0F : logOdds[cell];
  }
}

float
SquaredDistance(const Coordinates & from, const Coordinates & to)
{
  const auto along = [&](int axis) { return (to[axis] - from[axis]) * (to[axis] - from[axis]); };
  return static_cast<float>(along(0) + along(1) + along(2));
}

/** 1 if the nearest outline lies on all sides of a click, and 0 if it lies on one. */
float
CentralityOf(const Answer & answer, const Click & click, float squaredDepth)
{
  const Coordinates clicked = answer.patch->window.CellOf(click.pixel);
  Point             directions{};
  double            count = 0.0;
  answer.logOdds.grid.Whole().ForEachPixel([&](const Coordinates & cell) {
    const float square = SquaredDistance(cell, clicked);
    if ((answer.logOdds.At(cell) > 0) == click.isInside && square > 0 && square < 1.7F * squaredDepth)
    {
      ++count;
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        directions[axis] += static_cast<double>(cell[axis] - clicked[axis]) / std::sqrt(square);
      }
    }
  });
  constexpr double OneSided = 0.6;
  const double     lean = std::hypot(directions[0], directions[1], directions[2]) / std::max(count, 1.0);
  return static_cast<float>(std::max(1 - lean / OneSided, 0.0));
}

/** The log odds that a click adds by itself. They reach as far as the click lies from the outline, and further
 * through cells that look like the clicked one. Far away they oppose the change, so that no click does much harm. */
Field
PushOf(const Answer & answer, const Click & click)
{
  const Coordinates clicked = answer.patch->window.CellOf(click.pixel);
  const Box         all = answer.logOdds.grid.Whole();
  float             squaredDepth = 1e4F;
  all.ForEachPixel([&](const Coordinates & cell) {
    if ((answer.logOdds.At(cell) > 0) == click.isInside)
    {
      squaredDepth = std::clamp(SquaredDistance(cell, clicked), 2.0F, squaredDepth);
    }
  });

  // A click in the middle of a part means all of it.
  const float near = 2 + 12 * CentralityOf(answer, click, squaredDepth);
  const Field levels = BoxNetwork::LevelsOf(answer.patch->ValuesFor(answer.Shares()));
  Field       push(levels.grid);
  all.ForEachPixel([&](const Coordinates & cell) {
    constexpr float Alike = 3;
    constexpr float LikeLevel = 0.067F;
    const auto      falloff = [](float square) { return 1 / (1 + square * square); };
    const float     square = SquaredDistance(cell, clicked) / squaredDepth;
    const float     step = (levels.At(cell) - levels.At(clicked)) / LikeLevel;
    const float     caution = std::min(0.1F * square - 0.5F, 1.0F);
    push.At(cell) =
      near * falloff(0.64F * square * square) + Alike * falloff(square / 4) * falloff(step * step) - caution;
  });
  return push;
}
} // namespace

Field
Answer::Shares() const
{
  return Field::From(logOdds.grid, [this](size_t cell) { return ShareAt(logOdds[cell]); });
}

Box
Answer::Bounds() const
{
  Box bounds;
  logOdds.grid.Whole().ForEachPixel(
    [&](const Coordinates & cell) { bounds = logOdds.At(cell) > 0 ? bounds.Hull(Box::OfRun(cell, 1)) : bounds; });
  return bounds;
}

bool
Answer::Holds(const Coordinates & pixel) const
{
  return patch->window.pixels.Contains(pixel) && logOdds.At(patch->window.CellOf(pixel)) > 0;
}

double
Answer::Confidence() const
{
  double shared = 0.0;
  double either = 1.0;
  for (const float share : Shares().values)
  {
    shared += share > 0.5F ? share : 0.0F;
    either += share > 0.5F ? 1.0F : share;
  }
  return shared / either;
}

Field
Answer::LogOddsIn(const Window & other) const
{
  const Field sampled = other.Sample(logOdds, patch->window.pixels);
  Field       moved(other.cells, Excluded);
  other.CellsIn(patch->window.pixels).ForEachPixel([&](const Coordinates & cell) {
    moved.At(cell) = sampled.At(cell);
  });
  return moved;
}

void
Answer::WeighEvidence()
{
  // The surroundings hold other things, so their level and deviation are medians.
  const Field              values = Smoothed(patch->ValuesFor(Shares()), 0.6);
  const std::vector<float> inside = ValuesOnSide(*this, values, true);
  std::vector<float>       outside = ValuesOnSide(*this, values, false);
  const float              ground = QuantileOf(outside, 0.5);
  std::for_each(outside.begin(), outside.end(), [ground](float & value) { value = std::abs(value - ground); });

  // A hot part raises the thing's level, but what was wrongly taken in does not lower it.
  const auto mean =
    static_cast<float>(std::accumulate(inside.begin(), inside.end(), 0.0) / static_cast<double>(inside.size()));
  const float median = QuantileOf(inside, 0.5);
  const float contrast = (median > ground ? std::max(mean, median) : std::min(mean, median)) - ground;
  const float score = contrast / (1.48F * QuantileOf(outside, 0.5) + 0.01F * std::abs(contrast));

  // Further away, a like value more often shows a neighbour than a missing part.
  constexpr double NearCells = 6;
  const Field isNear = Dilated(Field::From(values.grid, [this](size_t cell) { return logOdds[cell] > 0; }), NearCells);

  constexpr float ClearScore = 2;
  for (size_t cell = 0; std::abs(score) > ClearScore && cell < values.size(); ++cell)
  {
    constexpr float ShareAtOutline = 0.4F;
    constexpr float MostInFavour = 4;
    const float     share = std::max((values[cell] - ground) / contrast, 0.0F);
    const float     evidence = (score * score - ClearScore * ClearScore) * (share - ShareAtOutline);
    if (logOdds[cell] > Excluded)
    {
      logOdds[cell] =
        std::max(logOdds[cell] + std::clamp(evidence, Excluded, isNear[cell] * MostInFavour), 0.99F * Excluded);
    }
  }
  FillHoles(logOdds);
}

void
Answer::DropStrayPieces(const std::optional<Coordinates> & pixel)
{
  const Components pieces =
    ConnectedComponents(Mask::From(logOdds.grid, [this](size_t cell) { return logOdds[cell] > 0; }));
  std::vector<uint64_t> sizes = pieces.Sizes();
  sizes.front() = 0;
  const uint64_t largest = *std::max_element(sizes.begin(), sizes.end());
  const uint32_t chosen = pixel ? pieces.At(patch->window.CellOf(*pixel)) : 0;
  for (size_t cell = 0; cell < pieces.size(); ++cell)
  {
    constexpr uint64_t FarSmaller = 5;
    const bool         isStray = chosen != 0 ? pieces[cell] != chosen : FarSmaller * sizes[pieces[cell]] < largest;
    logOdds[cell] = isStray ? -std::abs(logOdds[cell]) : logOdds[cell];
  }
}

void
Answer::Edit(Field proposal, const Click & click)
{
  const float       sign = click.isInside ? 1 : -1;
  const Coordinates clicked = patch->window.CellOf(click.pixel);
  const Field       push = PushOf(*this, click);
  for (size_t cell = 0; cell < push.size(); ++cell)
  {
    proposal[cell] += proposal[cell] > Excluded ? sign * push[cell] : 0.0F;
  }
  Mask changes =
    Mask::From(logOdds.grid, [&](size_t cell) { return sign * proposal[cell] > 0 && sign * logOdds[cell] <= 0; });
  changes.At(clicked) = 1;
  const Components pieces = ConnectedComponents(changes);

  // The cells beside the change are taken too, since the outline runs between the two.
  const Field edited =
    Dilated(Field::From(logOdds.grid, [&, own = pieces.At(clicked)](size_t cell) { return pieces[cell] == own; }), 1);
  for (size_t cell = 0; cell < edited.size(); ++cell)
  {
    logOdds[cell] = edited[cell] > 0 ? sign * std::max(sign * logOdds[cell], sign * proposal[cell]) : logOdds[cell];
  }
}
} // namespace itk::icseg
