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
#include "boxes/icsegBoxNetwork.h"

#include "arrays/icsegFilters.h"
#include "support/icsegBits.h"

namespace itk::icseg
{
// fitting/prompts.py makes the same inputs. A change to either needs a new fit.
namespace
{
constexpr int16_t WeightsForPlanes[]{
#include "boxes/planes.txt"
};
constexpr int16_t WeightsForVolumes[]{
#include "boxes/volumes.txt"
};

/** From 0 to 1, with a thousandth of the cells beyond either end. */
Field
Normalised(const Field & values)
{
  std::vector<float> sorted = values.values;
  const auto         select = [&](size_t rank) {
    std::nth_element(sorted.begin(), sorted.begin() + static_cast<ptrdiff_t>(rank), sorted.end());
    return sorted[rank];
  };
  const float low = select(sorted.size() / 1000);
  const float span = select(sorted.size() - 1 - sorted.size() / 1000) - low;
  return Field::From(
    values.grid, [&](size_t cell) { return span > 0 ? std::clamp((values[cell] - low) / span, 0.0F, 1.0F) : 0.0F; });
}

/** The share of the cells that are lower. Air or bone cannot crowd soft tissues together on this scale. */
Field
Ranks(const Field & linear)
{
  constexpr int Steps = 256;
  const auto    stepOf = [](float value) { return std::min(static_cast<int>(value * Steps), Steps - 1); };
  std::array<float, Steps + 1> below{};
  std::for_each(linear.values.begin(), linear.values.end(), [&](float value) { ++below[stepOf(value) + 1]; });
  std::partial_sum(below.begin(), below.end(), below.begin());
  return Field::From(linear.grid, [&](size_t cell) {
    const int step = stepOf(linear[cell]);
    return (below[step] + (below[step + 1] - below[step]) * (linear[cell] * Steps - static_cast<float>(step))) /
           below.back();
  });
}

Field
Levels(const Field & linear, const Field & ranks)
{
  return SmoothedInCells(Field::From(linear.grid, [&](size_t cell) { return (linear[cell] + ranks[cell]) / 2; }),
                         { 0.7, 0.7, 0.7 });
}

/** The distance from the guess's mean in its mean deviations, bent to stay within 2. */
Field
Scores(const Field & linear, const Field & guess)
{
  const auto meanOf = [&, total = std::accumulate(guess.values.begin(), guess.values.end(), 1e-3)](auto termOf) {
    return std::inner_product(guess.values.begin(),
                              guess.values.end(),
                              linear.values.begin(),
                              0.0,
                              std::plus<>(),
                              [&](double share, double value) { return share * termOf(value); }) /
           total;
  };
  const double mean = meanOf([](double value) { return value; });
  const double deviation = meanOf([mean](double value) { return std::abs(value - mean); }) + 0.005;
  return Field::From(linear.grid, [&](size_t cell) {
    const double score = (linear[cell] - mean) / deviation;
    return 2 * score / std::sqrt(16 + score * score);
  });
}

/** A third of the nats that a cell saves when the guess's histogram codes it, and not that of the rest. */
Field
Savings(const Field & levels, const Field & guess)
{
  constexpr int Bins = 32;
  const auto    binOf = [&](size_t cell) { return 1 + std::min(static_cast<int>(levels[cell] * Bins), Bins - 1); };
  std::array<std::array<double, Bins + 2>, 2> counts{};
  for (size_t cell = 0; cell < levels.size(); ++cell)
  {
    counts[0][binOf(cell)] += 1 - guess[cell];
    counts[1][binOf(cell)] += guess[cell];
  }
  std::array<float, Bins + 1> savings{};
  for (int bin = 1; bin <= Bins; ++bin)
  {
    const auto shareIn = [bin](const auto & own) {
      return (own[bin - 1] + 2 * own[bin] + own[bin + 1]) / 4 / std::accumulate(own.begin(), own.end(), 1e-3) + 0.001;
    };

    savings[bin] = NatsPerBit / 3 * Log2(static_cast<float>(shareIn(counts[1]) / shareIn(counts[0])));
  }
  return Field::From(levels.grid, [&](size_t cell) { return savings[binOf(cell)]; });
}

Field
Mapped(const Field & field, float factor, float offset)
{
  return Field::From(field.grid, [&](size_t cell) { return factor * field[cell] + offset; });
}
} // namespace

const BoxNetwork &
BoxNetwork::For(int dimension)
{
  static const BoxNetwork forPlanes{ { 2, { 16, 32, 48, 48, 48 }, 1, WeightsForPlanes }, 64 };
  static const BoxNetwork forVolumes{ { 3, { 8, 32, 48, 48 }, 1, WeightsForVolumes }, 32 };
  return dimension == NumberOfAxes ? forVolumes : forPlanes;
}

Field
BoxNetwork::LevelsOf(const Field & values)
{
  const Field linear = Normalised(values);
  return Levels(linear, Ranks(linear));
}

std::vector<Field>
BoxNetwork::InputsOf(const Question & question)
{
  const Field linear = Normalised(question.values);
  const Field ranks = Ranks(linear);
  return { Mapped(linear, 3, -1.5),
           Mapped(ranks, 3, -1.5),
           Scores(linear, question.guess),
           Savings(Levels(linear, ranks), question.guess),
           question.isFirst ? Field(linear.grid) : Mapped(question.guess, 2, -1),
           question.bounds,
           Mapped(question.insideMarks, 2, 0),
           Mapped(question.outsideMarks, 2, 0) };
}
} // namespace itk::icseg
