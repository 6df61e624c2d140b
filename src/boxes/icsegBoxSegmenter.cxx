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
#include "boxes/icsegDataTerm.h"
#include "boxes/icsegRelaxedCut.h"
#include "icsegParallelFor.h"

namespace itk::icseg
{

namespace
{
// The background is learnt from a margin of this share of the box.
constexpr float Margin = 0.15F;

// Nats per face and per cell of the box's width, and the share of that which holds on the fine patch.
constexpr float PricePerWidth = 0.12F;
constexpr float FineShareOfPrice = 0.5F;

// A click pulls by so many nats, and harder close by. It reaches at least a share of the box's width.
constexpr float Pull = 8.0F;
constexpr float CloseStrength = 2.0F;
constexpr float LeastReach = 0.06F;

// Values within so many bins of the click's are pulled from this much farther, squared.
constexpr float LikeValues = 4.0F;
constexpr float SquaredReachOfLikes = 2.5F;

// An object is a hint, of so many nats, if it spans enough of the box. Spilling out of the box counts against it.
constexpr float HintStrength = 3.0F;
constexpr float LeastFit = 0.35F;
constexpr float CostOfSpill = 4.0F;

// A thing that leaves slack in its box is inflated, and charged for it. A click outside lessens both.
constexpr float Inflation = 0.5F;
constexpr float CostOfSlack = 0.3F;
constexpr float LooseTightness = 0.3F;

// How firmly the fine cut keeps to the coarse one, in nats.
constexpr float Adherence = 4.0F;

// Histograms are learnt so many times, with so many steps of the cut between.
constexpr int Rounds = 4;
constexpr int StepsPerRound = 35;

Pooling
CoarsePlan(const Grid & grid, const Box & box)
{
  return Patch::Plan(grid, box, grid.Dimension() == NumberOfAxes ? 45000 : 8000, Margin);
}

Pooling
FinePlan(const Grid & grid, const Box & box)
{
  return Patch::Plan(grid, box, 600000, 0.0);
}

/** It grows with the box, so that the result does not depend on the resolution. */
float
OutlinePrice(const Patch & patch)
{
  return PricePerWidth * static_cast<float>(patch.width);
}

Field
AsShares(const Mask & thing)
{
  return Field::From(thing.grid, [&](size_t cell) { return thing[cell]; });
}

/** The largest piece of a cut, and those that were clicked, with their holes filled unless those were clicked. */
Mask
Tidied(const Field & shares, const Patch & patch, const std::vector<Click> & clicks)
{
  const Components pieces =
    ConnectedComponents(Mask::From(shares.grid, [&](size_t cell) { return shares[cell] > 0.5F; }));
  std::vector<uint64_t> sizes = pieces.Sizes();
  sizes.front() = 0;
  std::vector<uint8_t> isKept(sizes.size());
  isKept[std::max_element(sizes.begin(), sizes.end()) - sizes.begin()] = 1;
  for (const Click & click : clicks)
  {
    isKept[pieces.At(patch.pooling.CellOf(click.pixel))] |= uint8_t{ click.isInside };
  }
  isKept.front() = 0;
  const Mask thing = Mask::From(shares.grid, [&](size_t cell) { return isKept[pieces[cell]]; });

  const Components     gaps = ConnectedComponents(thing, false);
  std::vector<uint8_t> isOpen(gaps.count + 1);
  isOpen[gaps[0]] = 1;
  for (const Click & click : clicks)
  {
    isOpen[gaps.At(patch.pooling.CellOf(click.pixel))] |= uint8_t{ !click.isInside };
  }
  isOpen.front() = 0;
  return Mask::From(shares.grid, [&](size_t cell) { return isOpen[gaps[cell]] == 0 && patch.isAllowed[cell] != 0; });
}

/** How far the thing stays from the box's sides, beyond what a loose hand explains, in widths and summed. */
float
Slack(const Field & shares, const Patch & patch)
{
  Box bounds;
  patch.inner.ForEachRow([&](const Coordinates & start) {
    const float * row = &shares.At(start);
    for (int64_t x = 0; x < patch.inner.Extent(0); ++x)
    {
      bounds = row[x] > 0.5F ? bounds.Hull(Box::OfRun({ start[0] + x, start[1], start[2] }, 1)) : bounds;
    }
  });
  float slack = 0.0F;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    for (const int64_t gap : { bounds.begin[axis] - patch.inner.begin[axis], patch.inner.end[axis] - bounds.end[axis] })
    {
      constexpr float Loose = 0.1F;
      slack += bounds.Empty()
                 ? 1.0F
                 : std::max(static_cast<float>(gap) / static_cast<float>(patch.inner.Extent(axis)) - Loose, 0.0F);
    }
  }
  return slack;
}

/** How far a click lies from the outline of a thing that it contradicts. The error there is at least so thick. */
double
ReachOf(const Click & click, const Patch & patch, const Mask & thing)
{
  const Coordinates centre = patch.pooling.CellOf(click.pixel);
  double            nearest = std::pow(patch.width * patch.cellSide / 2, 2);
  patch.inner.Padded({ 1, 1, 1 }).Intersection(thing.grid.Whole()).ForEachPixel([&](const Coordinates & cell) {
    if (patch.isAllowed.At(cell) == 0 || (thing.At(cell) != 0) == click.isInside)
    {
      const auto along = [&](int axis) {
        return std::pow(static_cast<double>(cell[axis] - centre[axis]) * thing.grid.spacing[axis], 2);
      };
      nearest = std::min(nearest, along(0) + along(1) + along(2));
    }
  });
  return std::max(std::sqrt(nearest), LeastReach * patch.width * patch.cellSide);
}

/** A click pulls on all within its reach, and further on cells that look like its own. */
Field
PullsOf(const std::vector<Click> & clicks, const std::vector<double> & reaches, const Patch & patch)
{
  Field pulls(patch.radii.grid);
  for (size_t index = 0; index < clicks.size(); ++index)
  {
    const Coordinates centre = patch.pooling.CellOf(clicks[index].pixel);
    const float       strength = clicks[index].isInside ? Pull : -Pull;
    patch.inner.ForEachPixel([&](const Coordinates & cell) {
      const auto along = [&](int axis) {
        return std::pow(static_cast<double>(cell[axis] - centre[axis]) * pulls.grid.spacing[axis] / reaches[index], 2);
      };
      const auto square = static_cast<float>(along(0) + along(1) + along(2));
      float      unlikeness = 0.0F;
      for (const Mask & bins : patch.bins)
      {
        const float step = static_cast<float>(bins.At(cell) - bins.At(centre)) / LikeValues;
        unlikeness += step * step / static_cast<float>(patch.bins.size());
      }
      const auto bell = [](float squared) { return 1 / (1 + squared * squared); };
      pulls.At(cell) += strength * (CloseStrength * bell(2 * square) * bell(square) +
                                    bell(square / SquaredReachOfLikes) * bell(unlikeness));
    });
  }
  return pulls;
}

/** Histograms know nothing of necks and faint edges, but objects do. One that spans the box, and stays within it, pulls
 * on the cut by how well it fits. */
Field
HintsFrom(const std::vector<Components> & proposals, const Patch & patch)
{
  Field hints(patch.radii.grid);
  float bestFit = LeastFit;
  for (const Components & objects : proposals)
  {
    std::vector<Box>   bounds(objects.count + 1);
    std::vector<float> inside(bounds.size());
    patch.inner.ForEachPixel([&](const Coordinates & cell) {
      bounds[objects.At(cell)] = bounds[objects.At(cell)].Hull(Box::OfRun(cell, 1));
      ++inside[objects.At(cell)];
    });
    const std::vector<uint64_t> sizes = objects.Sizes();
    const auto                  cells = static_cast<float>(patch.inner.NumberOfPixels());
    for (uint32_t object = 1; object <= objects.count; ++object)
    {
      const float spill = static_cast<float>(sizes[object]) / std::max(inside[object], 1.0F) - 1;
      const float fit =
        static_cast<float>(bounds[object].NumberOfPixels()) / cells * std::max(1 - CostOfSpill * spill, 0.0F);
      if (fit > bestFit)
      {
        bestFit = fit;
        hints =
          Field::From(hints.grid, [&](size_t cell) { return HintStrength * (objects[cell] == object ? fit : -fit); });
      }
    }
  }
  return hints;
}

/** First guesses: the object or else the ellipsoid in the box, its core, and its brighter and darker half. */
std::vector<Field>
Guesses(const Patch & patch, const Field & hints)
{
  const auto within = [&](float radius, auto && isWanted) {
    return Field::From(patch.radii.grid, [&](size_t cell) {
      return patch.isAllowed[cell] != 0 && patch.radii[cell] < radius && isWanted(cell);
    });
  };
  const auto   any = [](size_t) { return true; };
  const Field  ellipsoid = within(0.9F, any);
  const Mask & bins = patch.bins.front();
  const double mean = std::inner_product(bins.values.begin(), bins.values.end(), ellipsoid.values.begin(), 0.0) /
                      std::accumulate(ellipsoid.values.begin(), ellipsoid.values.end(), 1e-9);
  const bool isHinted = *std::max_element(hints.values.begin(), hints.values.end()) > 0;
  return { isHinted ? within(INFINITY, [&](size_t cell) { return hints[cell] > 0; }) : ellipsoid,
           within(0.45F, any),
           within(1.0F, [&](size_t cell) { return bins[cell] > mean; }),
           within(1.0F, [&](size_t cell) { return bins[cell] <= mean; }) };
}

/** From each guess, cuts and histograms take turns. The shortest dataTerm wins. */
Mask
Search(const Patch &              patch,
       std::vector<Field>         guesses,
       const std::vector<Click> & clicks,
       const Field &              pulls,
       const Executor &           executor)
{
  const Field         weights = OutlineWeights(patch);
  const float         price = OutlinePrice(patch);
  std::vector<Mask>   things(guesses.size());
  std::vector<double> lengths(guesses.size());

  // A click outside may say that the box is too large.
  const bool  isTight = std::all_of(clicks.begin(), clicks.end(), [](const Click & click) { return click.isInside; });
  const float tightness = isTight ? 1.0F : LooseTightness;
  ParallelFor(executor, guesses.size(), [&](size_t index) {
    DataTerm   dataTerm(patch, pulls);
    RelaxedCut cut(guesses[index], weights, patch.cellSide);
    float      bonus = 0.0F;
    for (int round = 0; round < Rounds; ++round)
    {
      const float     slack = round == 0 ? 0.0F : Slack(cut.GetShares(), patch);
      constexpr float Vanished = 2 * NumberOfAxes;
      dataTerm.Learn(slack == Vanished ? guesses[index] : cut.GetShares());
      bonus += tightness * Inflation * std::min(slack, 1.0F);
      cut.Improve(dataTerm.Costs(price, bonus), StepsPerRound);
    }
    things[index] = Tidied(cut.GetShares(), patch, clicks);
    const Field shares = AsShares(things[index]);
    lengths[index] = dataTerm.Learn(shares) + price * cut.OutlineOf(shares) +
                     tightness * CostOfSlack * static_cast<double>(patch.inner.NumberOfPixels()) * Slack(shares, patch);
  });
  const Mask & best = things[std::min_element(lengths.begin(), lengths.end()) - lengths.begin()];
  const bool   isEmpty = std::count(best.values.begin(), best.values.end(), 1) == 0;
  return isEmpty ? Tidied(guesses.front(), patch, clicks) : best;
}

/** Moves the outline by a coarse cell or so, to where the fine patch has it. */
Mask
Refined(const Mask & thing, const Patch & coarse, const Patch & fine, const std::vector<Click> & clicks, Field pulls)
{
  const Field        soft = SmoothedInCells(AsShares(thing), { 0.7, 0.7, 0.7 });
  const Interpolator interpolator(soft.grid, fine.inner, [&](int axis, int64_t cell) {
    return coarse.pooling.Position(axis, fine.pooling.PixelAt(axis, cell));
  });
  Field              start(pulls.grid);
  std::vector<float> row;
  fine.inner.ForEachRow([&](const Coordinates & first) {
    interpolator.Row(soft, first, row);
    for (size_t x = 0, cell = pulls.grid.Whole().Offset(first); x < row.size(); ++x, ++cell)
    {
      const float side = 2 * row[x] - 1;
      start[cell] = side > 0 && fine.isAllowed[cell] != 0;
      pulls[cell] += Adherence * side * side * side;
    }
  });
  const Field weights = OutlineWeights(fine);
  DataTerm    dataTerm(fine, pulls);
  dataTerm.Learn(start);
  RelaxedCut cut(start, weights, fine.cellSide);
  cut.Improve(dataTerm.Costs(FineShareOfPrice * OutlinePrice(fine)), 30);
  Mask refined = Tidied(cut.GetShares(), fine, clicks);
  return std::count(refined.values.begin(), refined.values.end(), 1) > 0 ? refined : Tidied(start, fine, clicks);
}
} // namespace

Box
BoxSegmenter::Surroundings(const Grid & grid, const Box & box)
{
  return CoarsePlan(grid, box).pixels.Hull(FinePlan(grid, box).pixels);
}

BoxSegmenter::BoxSegmenter(const Box &        box,
                           const Windows &    windows,
                           const ImageModel & model,
                           const Proposer &   propose,
                           const Executor &   executor)
  : m_Box(box)
  , m_Coarse(box, CoarsePlan(windows.grid, box), windows, model, executor)
  , m_Fine(box, FinePlan(windows.grid, box), windows, model, executor)
  , m_Hints(HintsFrom(propose(m_Coarse.channels), m_Coarse))
  , m_Unprompted(Search(m_Coarse, Guesses(m_Coarse, m_Hints), {}, m_Hints, executor))
{}

Mask
BoxSegmenter::Find(const std::vector<Click> & clicks, const Executor & executor) const
{
  std::vector<double> reaches;
  std::transform(clicks.begin(), clicks.end(), std::back_inserter(reaches), [this](const Click & click) {
    return ReachOf(click, m_Coarse, m_Unprompted);
  });
  Mask thing = m_Unprompted;
  if (!clicks.empty())
  {
    std::vector<Field> guesses = Guesses(m_Coarse, m_Hints);
    guesses[1] = AsShares(m_Unprompted);
    Field pulls = PullsOf(clicks, reaches, m_Coarse);
    std::transform(
      pulls.values.begin(), pulls.values.end(), m_Hints.values.begin(), pulls.values.begin(), std::plus<>());
    thing = Search(m_Coarse, std::move(guesses), clicks, pulls, executor);
  }
  thing = Refined(thing, m_Coarse, m_Fine, clicks, PullsOf(clicks, reaches, m_Fine));

  // Smoothing along the axes on which cells are coarser than pixels takes the steps out of the outline.
  const auto         deviation = [this](int axis) { return m_Fine.pooling.factors[axis] > 1 ? 0.7 : 0.0; };
  const Field        soft = SmoothedInCells(AsShares(thing), { deviation(0), deviation(1), deviation(2) });
  const Interpolator interpolator(soft.grid, m_Box, m_Fine.pooling.pixels);
  Mask               pixels(Grid{ { m_Box.Extent(0), m_Box.Extent(1), m_Box.Extent(2) } });
  ParallelFor(executor, m_Box.Extent(2), [&](size_t slice) {
    std::vector<float> row;
    for (Coordinates start{ m_Box.begin[0], m_Box.begin[1], m_Box.begin[2] + static_cast<int64_t>(slice) };
         start[1] < m_Box.end[1];
         ++start[1])
    {
      interpolator.Row(soft, start, row);
      std::transform(row.begin(), row.end(), &pixels[m_Box.Offset(start)], [](float share) { return share > 0.5F; });
    }
  });
  for (const Click & click : clicks)
  {
    pixels[m_Box.Offset(click.pixel)] = click.isInside;
  }
  return pixels;
}

} // namespace itk::icseg
