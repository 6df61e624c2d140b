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
#include "boxes/icsegBoxSegmenter.h"

#include "arrays/icsegComponents.h"
#include "arrays/icsegFilters.h"
#include "boxes/icsegBoxNetwork.h"
#include "boxes/icsegProposals.h"

namespace itk::icseg
{
// fitting/prompts.py places its windows and marks in the same way.
namespace
{
// Margins, as shares of a box, of an answer, of an answer that reaches its window's side, and of one slice's answer.
constexpr double BoxMargin = 0.15;
constexpr double OpenMargin = 0.22;
constexpr double Growth = 0.6;
constexpr double SectionMargin = 0.35;

/** The last axis along which it has one pixel. */
std::optional<int>
FlatAxisOf(const Box & box)
{
  for (int axis = NumberOfAxes; axis-- > 0;)
  {
    if (box.Extent(axis) == 1)
    {
      return axis;
    }
  }
  return std::nullopt;
}

std::optional<int>
FlatAxisOf(const Grid & grid, const Box & box)
{
  return FlatAxisOf(grid.Dimension() < NumberOfAxes ? grid.Whole() : box);
}

Box
WithMargins(const Box & box, double share, std::optional<int> flatAxis)
{
  const auto margin = [&](int axis) { return axis == flatAxis ? 0 : MarginOf(box, axis, share); };
  return box.Padded({ margin(0), margin(1), margin(2) });
}

/** Calls `visit(cell, squared distance)`, given the distance along each axis of a cell's index. */
template <typename TDistanceOf, typename TVisitor>
void
ForEachDistance(const Grid & cells, TDistanceOf && distanceOf, TVisitor && visit)
{
  std::array<std::vector<double>, NumberOfAxes> squares;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    for (int64_t index = 0; index < cells.size[axis]; ++index)
    {
      squares[axis].push_back(std::pow(distanceOf(axis, index), 2));
    }
  }
  cells.Whole().ForEachPixel(
    [&](const Coordinates & cell) { visit(cell, squares[0][cell[0]] + squares[1][cell[1]] + squares[2][cell[2]]); });
}

void
Mark(Field & marks, const Window & window, const Coordinates & pixel)
{
  const double reach = static_cast<double>(*std::max_element(window.cells.size.begin(), window.cells.size.end())) / 14;
  ForEachDistance(
    window.cells,
    [&](int axis, int64_t cell) {
      return (window.Centre(axis, cell) - static_cast<double>(pixel[axis]) - 0.5) / window.Side(axis) / reach;
    },
    [&](const Coordinates & cell, double square) {
      marks.At(cell) = std::max(marks.At(cell), static_cast<float>(1 / (1 + square)));
    });
}

/** The Dice score of two sets of shares. */
double
OverlapOf(const Field & first, const Field & second)
{
  const auto sumOf = [](const Field & shares) {
    return std::accumulate(shares.values.begin(), shares.values.end(), 0.0);
  };
  return 2 * std::inner_product(first.values.begin(), first.values.end(), second.values.begin(), 0.0) /
         (sumOf(first) + sumOf(second));
}

Field
CoreOf(const Box & box, const Window & window)
{
  constexpr double Radius = 0.6;
  Field            core(window.cells);
  ForEachDistance(
    window.cells,
    [&](int axis, int64_t cell) {
      return (2 * window.Centre(axis, cell) - static_cast<double>(box.begin[axis] + box.end[axis])) /
             static_cast<double>(box.Extent(axis));
    },
    [&](const Coordinates & cell, double square) { core.At(cell) = square < Radius * Radius; });
  return core;
}

/** A whole head or body is the surest answer to any click in it, but seldom the one that was meant. So the more of
 * the image an answer fills, the surer it must be. */
double
MeritOf(const Answer & answer, const Grid & grid)
{
  const Window & window = answer.patch->window;
  const Field    shares = answer.Shares();
  const double   pixels =
    std::accumulate(shares.values.begin(), shares.values.end(), 1.0) * window.Side(0) * window.Side(1) * window.Side(2);
  const double share = pixels / static_cast<double>(grid.Whole().NumberOfPixels());
  const double width = std::pow(pixels, 1.0 / window.cells.Dimension());
  return std::pow(answer.Confidence(), 1 + 30 * share * share) / std::pow(width, 0.1);
}

/** Of the next inside and the next outside click, one that contradicts the answer goes first. Routes that list the two
 * kinds apart thus replay the clicks in the order in which a user made them. */
Click
TakeNext(std::vector<Click> & waiting, const Answer & answer)
{
  const auto firstOf = [&](bool isInside) {
    return std::find_if(
      waiting.begin(), waiting.end(), [=](const Click & click) { return click.isInside == isInside; });
  };
  const auto inside = firstOf(true);
  const auto outside = firstOf(false);
  const bool takesInside = outside == waiting.end() ||
                           (inside != waiting.end() && (!answer.Holds(inside->pixel) || !answer.Holds(outside->pixel)));
  const Click next = takesInside ? *inside : *outside;
  waiting.erase(takesInside ? inside : outside);
  return next;
}
} // namespace

Box
BoxSegmenter::Surroundings(const Grid & grid, const Box & box)
{
  return WithMargins(box, BoxMargin, FlatAxisOf(grid, box));
}

BoxSegmenter::BoxSegmenter(const Grid & grid, const Box & box, bool follows, const PixelReader & read)
  : m_Grid(grid)
  , m_Limits(box)
  , m_IsBoxed(true)
  , m_FlatAxis(FlatAxisOf(grid, box))
{
  const std::shared_ptr<const Patch> patch = PatchOf(Surroundings(grid, box), read);
  m_First = Ask(patch, nullptr, {});
  const Field guess = m_First.Shares();
  m_First = Ask(patch, &guess, {});
  HeedObjects(read);
  m_First.DropStrayPieces(std::nullopt);
  m_First.WeighEvidence();
  m_First.DropStrayPieces(std::nullopt);
  if (follows && grid.Dimension() == NumberOfAxes)
  {
    FollowThroughSlices(m_FlatAxis.value_or(NumberOfAxes - 1), read);
  }
}

BoxSegmenter::BoxSegmenter(const Grid & grid, const Coordinates & point, const PixelReader & read)
  : m_Grid(grid)
  , m_Limits(grid.Whole())
  , m_FlatAxis(FlatAxisOf(grid.Whole()))
  , m_FirstClick{ { point, true } }
{
  // A point tells no size, so windows of several sizes start, and the best answer goes on.
  double finest = INFINITY;
  double widest = 0.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    finest = axis == m_FlatAxis ? finest : std::min(finest, grid.spacing[axis]);
    widest = axis == m_FlatAxis ? widest : std::max(widest, grid.spacing[axis] * static_cast<double>(grid.size[axis]));
  }
  constexpr double LeastReach = 12;
  constexpr double MostReach = 200;
  double           best = -1.0;
  for (double reach = LeastReach * finest; best < 0 || reach < std::min(0.75 * widest, MostReach * finest); reach *= 2)
  {
    const auto margin = [&](int axis) {
      return axis == m_FlatAxis ? 0 : static_cast<int64_t>(std::clamp(reach / grid.spacing[axis], 3.0, 1e9));
    };
    Answer answer =
      Ask(PatchOf(Box::OfRun(point, 1).Padded({ margin(0), margin(1), margin(2) }), read), nullptr, m_FirstClick);
    answer.DropStrayPieces(point);
    answer = Settled(std::move(answer), read);
    if (const double merit = MeritOf(answer, grid); merit > best)
    {
      best = merit;
      m_First = std::move(answer);
    }
  }
  m_First.WeighEvidence();
}

void
BoxSegmenter::HeedObjects(const PixelReader & read)
{
  std::optional<Answer> best;
  double                bestMerit = 0.0;
  for (const Proposal & object : ProposeObjects(m_Limits, m_First.patch->window, m_Grid, read))
  {
    Answer       answer = Ask(m_First.patch, &object.shares, {});
    const double overlap = OverlapOf(object.shares, answer.Shares());
    if (const double merit = object.fit * overlap * overlap; merit > bestMerit)
    {
      constexpr float LogOddsInObject = 2.5F;
      constexpr float LogOddsElsewhere = -2.0F;
      const Field     shares = Smoothed(object.shares, 0.6);
      for (size_t cell = 0; cell < shares.size(); ++cell)
      {
        answer.logOdds[cell] += shares[cell] * LogOddsInObject + (1 - shares[cell]) * LogOddsElsewhere;
      }
      best = std::move(answer);
      bestMerit = merit;
    }
  }

  // The surer the network was by itself, the more its own answer counts.
  const auto own = static_cast<float>(m_First.Confidence() * m_First.Confidence());
  for (size_t cell = 0; best && cell < m_First.logOdds.size(); ++cell)
  {
    float & logOdds = m_First.logOdds[cell];
    logOdds = logOdds > Excluded ? own * logOdds + (1 - own) * best->logOdds[cell] : Excluded;
  }
}

void
BoxSegmenter::FollowThroughSlices(int axis, const PixelReader & read)
{
  const Box bounds = m_First.patch->window.PixelsOf(m_First.Bounds()).Intersection(m_Limits);
  if (bounds.Empty())
  {
    return;
  }
  Window slice = m_First.patch->window;
  slice.pixels.begin[axis] = (bounds.begin[axis] + bounds.end[axis]) / 2;
  slice.pixels.end[axis] = slice.pixels.begin[axis] + 1;
  slice.cells.size[axis] = 1;
  const Field logOdds = m_First.LogOddsIn(slice);
  m_Section = Section{ axis, slice.pixels, Field::From(slice.cells, [&](size_t cell) { return logOdds[cell] > 0; }) };

  // At first the thing is taken to be as deep as it is wide.
  Box        pixels = WithMargins(bounds, SectionMargin, axis);
  const auto lengthOf = [&](int other) {
    return static_cast<double>(pixels.Extent(other % NumberOfAxes)) * m_Grid.spacing[other % NumberOfAxes];
  };
  const auto reach = static_cast<int64_t>(
    std::clamp(std::sqrt(lengthOf(axis + 1) * lengthOf(axis + 2)) / 2 / m_Grid.spacing[axis], 2.0, 1e9));
  pixels.begin[axis] -= reach;
  pixels.end[axis] += reach;

  m_Limits = m_Grid.Whole();
  m_IsBoxed = false;
  m_FlatAxis.reset();
  m_First = Settled(Ask(PatchOf(pixels, read), nullptr, {}), read);
  m_First.WeighEvidence();
}

std::shared_ptr<const Patch>
BoxSegmenter::PatchOf(const Box & pixels, const PixelReader & read) const
{
  const int64_t side = BoxNetwork::For(m_FlatAxis ? 2 : NumberOfAxes).side;
  Window        window{ m_IsBoxed ? pixels : pixels.Intersection(WithMargins(m_Limits, 0.0, m_FlatAxis)),
                 { { side, side, side } } };
  if (m_FlatAxis)
  {
    window.cells.size[*m_FlatAxis] = 1;
  }
  return std::make_shared<Patch>(window, m_Grid, read);
}

Answer
BoxSegmenter::Ask(const std::shared_ptr<const Patch> & patch,
                  const Field *                        guess,
                  const std::vector<Click> &           clicks) const
{
  const Window & window = patch->window;
  Question question{ {}, {}, guess == nullptr, Field(window.cells, -1), Field(window.cells), Field(window.cells) };
  window.CellsIn(m_Limits).ForEachPixel([&](const Coordinates & cell) {
    question.bounds.At(cell) = patch->isPresent.At(cell) == 0 ? -1.0F : m_IsBoxed ? 1.0F : 0.0F;
  });
  if (m_Section)
  {
    const Field shares = window.Sample(m_Section->shares, m_Section->pixels);
    ForEachDistance(
      window.cells,
      [&](int axis, int64_t cell) {
        return axis == m_Section->axis
                 ? (window.Centre(axis, cell) - static_cast<double>(m_Section->pixels.begin[axis]) - 0.5) /
                     window.Side(axis)
                 : 0.0;
      },
      [&](const Coordinates & cell, double square) {
        question.insideMarks.At(cell) = static_cast<float>(shares.At(cell) / (1 + square));
        question.outsideMarks.At(cell) = static_cast<float>((1 - shares.At(cell)) / (1 + square));
      });
  }
  for (const Click & click : clicks)
  {
    Mark(click.isInside ? question.insideMarks : question.outsideMarks, window, click.pixel);
  }

  const auto nearMarks = [&](size_t cell) {
    const float mark = question.insideMarks[cell];
    return mark > 0.3F && question.bounds[cell] >= 0 ? mark * mark : 0.0F;
  };
  question.guess = guess != nullptr ? *guess
                   : m_IsBoxed      ? CoreOf(m_Limits, window)
                                    : Field::From(window.cells, nearMarks);
  question.values = patch->ValuesFor(question.guess);
  const Field logOdds = BoxNetwork::For(window.cells.Dimension()).Answer(question);

  // Something was pointed at, so where no cell is likely, the likeliest are taken.
  float highest = Excluded;
  for (size_t cell = 0; cell < logOdds.size(); ++cell)
  {
    highest = question.bounds[cell] >= 0 ? std::max(highest, logOdds[cell]) : highest;
  }
  const float lift = std::max(1 - highest, 0.0F);
  return { patch, Field::From(window.cells, [&](size_t cell) {
             return question.bounds[cell] >= 0 ? std::clamp(logOdds[cell] + lift, Excluded, -Excluded) : Excluded;
           }) };
}

Answer
BoxSegmenter::Reframed(const Answer & answer, const std::vector<Click> & clicks, const PixelReader & read) const
{
  const Window & window = answer.patch->window;
  const Box      cells = answer.Bounds();
  if (m_IsBoxed || cells.Empty())
  {
    return answer;
  }
  Box thing = window.PixelsOf(cells);
  for (const Click & click : clicks)
  {
    thing = click.isInside ? thing.Hull(Box::OfRun(click.pixel, 1)) : thing;
  }
  Box pixels = thing;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto margin = [&](bool reachesSide) {
      return axis == m_FlatAxis ? 0 : MarginOf(thing, axis, reachesSide ? Growth : OpenMargin);
    };
    pixels.begin[axis] -= margin(cells.begin[axis] <= 1);
    pixels.end[axis] += margin(cells.end[axis] >= window.cells.size[axis] - 1);
  }
  const std::shared_ptr<const Patch> patch = PatchOf(pixels, read);
  return { patch, answer.LogOddsIn(patch->window) };
}

Answer
BoxSegmenter::Settled(Answer answer, const PixelReader & read) const
{
  constexpr int MostRounds = 8;
  for (int round = 0; round < MostRounds; ++round)
  {
    const Box before = answer.patch->window.pixels;
    answer = Reframed(answer, m_FirstClick, read);
    const Field guess = answer.Shares();
    answer = Ask(answer.patch, &guess, m_FirstClick);
    answer.DropStrayPieces(m_FirstClick.empty() ? std::nullopt : std::optional(m_FirstClick.front().pixel));

    constexpr double Still = 0.75;
    const Box &      after = answer.patch->window.pixels;
    if (static_cast<double>(after.Intersection(before).NumberOfPixels()) >
        Still * static_cast<double>(after.Hull(before).NumberOfPixels()))
    {
      break;
    }
  }
  return answer;
}

Answer
BoxSegmenter::Find(const std::vector<Click> & clicks, const PixelReader & read) const
{
  Answer             answer = m_First;
  std::vector<Click> made = m_FirstClick;
  for (std::vector<Click> waiting = clicks; !waiting.empty();)
  {
    const Click click = made.emplace_back(TakeNext(waiting, answer));
    answer = click.isInside ? Reframed(answer, made, read) : answer;
    const Field guess = answer.Shares();

    // Only what this click changes in the network's mind is taken, so the rest of the answer stays.
    const Field with = Ask(answer.patch, &guess, made).logOdds;
    const Field without = Ask(answer.patch, &guess, { made.begin(), made.end() - 1 }).logOdds;
    Field       proposal = Field::From(guess.grid, [&](size_t cell) {
      constexpr float Surest = 4;
      constexpr float Trust = 0.8F; // The network overshoots.
      return with[cell] > Excluded
                     ? std::clamp(answer.logOdds[cell], -Surest, Surest) + Trust * (with[cell] - without[cell])
                     : Excluded;
    });
    answer.Edit(std::move(proposal), click);
  }
  return answer;
}
} // namespace itk::icseg
