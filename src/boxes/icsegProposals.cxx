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
#include "boxes/icsegProposals.h"

#include "objects/icsegObjects.h"

#include <list>

namespace itk::icseg
{
namespace
{
/** Cells grow along their shortest side until they are few enough. */
Pooling
CoarseCopyOf(const Box & pixels, const Grid & grid)
{
  constexpr double MostCells = 100000;
  Coordinates      factors{ 1, 1, 1 };
  const auto       count = [&](int axis) {
    return static_cast<double>(pixels.Extent(axis)) / static_cast<double>(factors[axis]);
  };
  const auto side = [&](int axis) {
    constexpr double FewCells = 8;
    return count(axis) > FewCells ? (static_cast<double>(factors[axis]) + 0.5) * grid.spacing[axis] : INFINITY;
  };
  while (count(0) * count(1) * count(2) > MostCells)
  {
    const double     shortest = std::min({ side(0), side(1), side(2) });
    const std::array grows{ side(0) == shortest, side(1) == shortest, side(2) == shortest };
    std::transform(factors.begin(), factors.end(), grows.begin(), factors.begin(), std::plus<>());
  }
  return Pooling::Covering(pixels, factors, pixels.begin);
}

Segmentation
ObjectsIn(const std::vector<Array<double>> & channels)
{
  std::list<MemorySource> sources;
  Inputs                  inputs{ channels.front().grid };
  for (const Array<double> & channel : channels)
  {
    (inputs.image == nullptr ? inputs.image : inputs.furtherImages.emplace_back()) =
      &sources.emplace_back(channel.values.data(), inputs.grid);
  }
  return WithLocalRunner(inputs, 0, {}, [&](PassRunner & runner) { return Solve(ObjectsMethod(), { {}, runner }); });
}

struct Candidate
{
  /** An object often stays much the same from one weight to the next. */
  bool
  Resembles(const Candidate & other) const
  {
    return std::abs(other.cells / cells - 1) < 0.05 && std::abs(other.fit / fit - 1) < 0.1;
  }

  size_t   level; ///< Which of the weights gave it.
  uint32_t label;
  double   cells;
  double   fit;
};

void
AddCandidates(const Array<uint32_t> & labels, size_t level, const Box & box, std::vector<Candidate> & candidates)
{
  std::vector<Box>    bounds(size_t{ 1 } + *std::max_element(labels.values.begin(), labels.values.end()));
  std::vector<double> inside(bounds.size());
  std::vector<double> sizes(bounds.size());
  std::for_each(labels.values.begin(), labels.values.end(), [&](uint32_t label) { ++sizes[label]; });
  box.ForEachPixel([&](const Coordinates & cell) {
    bounds[labels.At(cell)] = bounds[labels.At(cell)].Hull(Box::OfRun(cell, 1));
    ++inside[labels.At(cell)];
  });
  for (uint32_t label = 1; label < bounds.size(); ++label)
  {
    constexpr double CostOfSpill = 5;
    constexpr double LeastFit = 0.2;
    const double     spill = sizes[label] / std::max(inside[label], 1.0) - 1;
    const double span = static_cast<double>(bounds[label].NumberOfPixels()) / static_cast<double>(box.NumberOfPixels());
    const Candidate candidate{ level, label, sizes[label], span * std::exp(-CostOfSpill * spill) };
    if (candidate.fit > LeastFit && std::none_of(candidates.begin(), candidates.end(), [&](const Candidate & other) {
          return candidate.Resembles(other);
        }))
    {
      candidates.push_back(candidate);
    }
  }
}
} // namespace

std::vector<Proposal>
ProposeObjects(const Box & box, const Window & window, const Grid & grid, const PixelReader & read)
{
  const Pooling      pooling = CoarseCopyOf(window.pixels.Intersection(grid.Whole()), grid);
  const Window       coarse{ pooling.pixels, pooling.Cells({}) };
  const Segmentation objects = ObjectsIn(read(pooling));

  std::vector<Array<uint32_t>> levels;
  std::vector<Candidate>       candidates;
  for (const double weight : { 0.6, 1.0, 1.6, 2.5, 4.0, 8.0 })
  {
    Array<uint32_t> & labels = levels.emplace_back(coarse.cells);
    objects.AtObjectWeight(weight).PaintLabels(labels.grid.Whole(), labels.values.data());
    AddCandidates(labels, levels.size() - 1, coarse.CellsIn(box), candidates);
  }
  constexpr size_t MostProposals = 3;
  std::stable_sort(candidates.begin(), candidates.end(), [](const auto & a, const auto & b) { return a.fit > b.fit; });
  candidates.resize(std::min(candidates.size(), MostProposals));

  std::vector<Proposal> proposals;
  for (const Candidate & candidate : candidates)
  {
    const auto isInside = [&](size_t cell) { return levels[candidate.level][cell] == candidate.label; };
    proposals.push_back({ window.Sample(Field::From(coarse.cells, isInside), coarse.pixels), candidate.fit });
  }
  return proposals;
}
} // namespace itk::icseg
