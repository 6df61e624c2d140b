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
#include "particles/icsegSizing.h"

#include "arrays/icsegFilters.h"
#include "icsegParallelFor.h"
#include "particles/icsegClumps.h"
#include "support/icsegMoments.h"

#include <map>

namespace itk::icseg
{

namespace
{
// A blob votes if it is so many deviations high: those of the noise, or a share of those around it.
constexpr float Significance = 3.2F;
constexpr float ShareOfLocalNoise = 0.5F;

// Strong and wide blobs count most. Beyond a radius in pixels, width is more often a clump's than a particle's.
constexpr float PowerOfStrength = 3.0F;
constexpr float PowerOfRadius = 2.0F;
constexpr float WidestFavoured = 10.0F;

// Blobs are often spots within particles, or debris beside them, so wider scales get a trial too.
constexpr double NarrowestTrial = 0.65;
constexpr double WidestTrial = 3;

constexpr double HalfOctave = 1.41421356;

struct Vote
{
  Scale  scale;
  double weight;
};

/** The curvature's geometric mean over its arithmetic one: 1 for a ball, and 0 for a ridge or an edge. */
double
Roundness(const Field & field, const Coordinates & cell)
{
  Moments::Matrix curvature{ 1, 1, 1, 0, 0, 0 };
  const float *   own = &field.At(cell);
  double          trace = 0.0;
  for (size_t entry = 0; entry < curvature.size(); ++entry)
  {
    const auto [row, column] = Moments::Entries[entry];
    if (field.grid.size[row] > 2 && field.grid.size[column] > 2)
    {
      const int64_t a = field.Stride(row);
      const int64_t b = field.Stride(column);
      curvature[entry] =
        (row == column ? 2 * *own - own[a] - own[-a] : (own[a - b] + own[b - a] - own[a + b] - own[-a - b]) / 4) /
        (field.grid.spacing[row] * field.grid.spacing[column]);
      trace += row == column ? curvature[entry] : 0.0;
    }
  }
  const int dimension = int{ field.grid.size[0] > 2 } + int{ field.grid.size[1] > 2 } + int{ field.grid.size[2] > 2 };
  return trace > 0 ? std::pow(std::max(Moments::Determinant(curvature), 0.0), 1.0 / dimension) * dimension / trace
                   : 0.0;
}

/** The deviation of white noise that would be as rough as the field is around each cell. Bright parts are often
 * noisier. */
Field
LocalNoise(const Field & field, double cellSide)
{
  const Field smooth = Smoothed(field, 0.6 * cellSide);
  const Field squares = Smoothed(
    Field::From(field.grid, [&](size_t cell) { return (field[cell] - smooth[cell]) * (field[cell] - smooth[cell]); }),
    1.5 * cellSide);
  constexpr float ShareLeft = 0.7F;
  return Field::From(field.grid, [&](size_t cell) { return std::sqrt(squares[cell]) / ShareLeft; });
}

/** Blobs are the peaks of a difference of Gaussians, in place and in scale (Lindeberg, 1998). */
void
AddBlobs(const Field & field, double cellSide, double octaveZero, double noise, double share, std::vector<Vote> & votes)
{
  std::array<Field, 4> differences;
  double               blur = 0.85 * cellSide;
  Field                finer = Smoothed(field, blur);
  for (Field & difference : differences)
  {
    Field coarser = Smoothed(finer, blur);
    difference = Field::From(field.grid, [&](size_t cell) { return finer[cell] - coarser[cell]; });
    finer = std::move(coarser);
    blur *= HalfOctave;
  }
  const Field         localNoise = LocalNoise(field, cellSide);
  const Coordinates & size = field.grid.size;
  const Box inner = field.grid.Whole().Padded({ -int{ size[0] > 2 }, -int{ size[1] > 2 }, -int{ size[2] > 2 } });
  for (const int layer : { 1, 2 })
  {
    // A ball gives the greatest difference at its radius over the root of the dimension, and that is a third of its
    // contrast.
    constexpr double ContrastPerDifference = 3.6;
    const double     lower = 0.85 * cellSide * (layer == 1 ? HalfOctave : 2);
    const double     radius = 1.19 * lower * std::sqrt(field.grid.Dimension());
    const double     leastPerNoise = Significance * GainOfNoise(field.grid, lower);
    const Field      highest = Dilated(differences[layer], lower);
    inner.ForEachPixel([&](const Coordinates & cell) {
      const float  own = differences[layer].At(cell);
      const double least = leastPerNoise * std::max<double>(noise, ShareOfLocalNoise * localNoise.At(cell));
      if (own > least && own == highest.At(cell) &&
          own >= std::max(differences[layer - 1].At(cell), differences[layer + 1].At(cell)))
      {
        const double strength = (own - least) * Roundness(differences[layer], cell);
        votes.push_back({ { radius, ContrastPerDifference * own },
                          std::pow(strength, PowerOfStrength) *
                            std::pow(std::min(radius, WidestFavoured * octaveZero), PowerOfRadius) / share });
      }
    });
  }
}

double
TotalOf(const std::vector<Vote> & votes)
{
  return std::accumulate(
    votes.begin(), votes.end(), 0.0, [](double sum, const Vote & vote) { return sum + vote.weight; });
}

/** The weighted median of each trait. */
std::optional<Scale>
Elected(std::vector<Vote> votes)
{
  const double half = TotalOf(votes) / 2;
  const auto   median = [&](double Scale::*member) {
    std::stable_sort(votes.begin(), votes.end(), [member](const Vote & a, const Vote & b) {
      return a.scale.*member < b.scale.*member;
    });
    double sum = 0.0;
    return std::find_if(votes.begin(), votes.end(), [&](const Vote & vote) { return (sum += vote.weight) >= half; })
             ->scale.*
           member;
  };
  return half > 0 ? std::optional(Scale{ median(&Scale::radius), median(&Scale::contrast) }) : std::nullopt;
}

/** Small particles are enlarged for the network, so a sample may have to be cut down. */
Field
BusiestPart(const Field & field, double radius)
{
  const Grid cells = CellsFor(field.grid, radius);
  if (cells.Whole().NumberOfPixels() <= (cells.Dimension() == NumberOfAxes ? 1 << 20 : 1 << 18))
  {
    return field;
  }
  const auto         axis = std::max_element(cells.size.begin(), cells.size.end()) - cells.size.begin();
  std::array<Box, 2> halves{ field.grid.Whole(), field.grid.Whole() };
  halves[0].end[axis] = halves[1].begin[axis] = field.grid.size[axis] / 2;
  std::array<Field, 2>  parts;
  std::array<double, 2> variations{};
  for (const int half : { 0, 1 })
  {
    const Box & box = halves[half];
    parts[half].grid = { { box.Extent(0), box.Extent(1), box.Extent(2) }, field.grid.spacing };
    box.ForEachPixel([&](const Coordinates & cell) { parts[half].values.push_back(field.At(cell)); });
    variations[half] = Variation(parts[half]);
  }
  return BusiestPart(parts[variations[1] > variations[0]], radius);
}

template <typename TAddVotes>
std::vector<Vote>
Gathered(size_t count, const Executor & executor, TAddVotes && addVotes)
{
  std::vector<std::vector<Vote>> parts(count);
  ParallelFor(executor, count, [&](size_t index) { addVotes(index, parts[index]); });
  std::vector<Vote> votes;
  std::for_each(
    parts.begin(), parts.end(), [&](const auto & part) { votes.insert(votes.end(), part.begin(), part.end()); });
  return votes;
}

/** What a search for particles of some scale finds in the samples. */
struct Trial
{
  std::optional<Scale> measured;
  double               merit{}; ///< Rises with how many it finds that are large, high, sure and of the expected size.
};

Trial
Try(const Scale & scale, const Samples & samples, const Pyramid & pyramid, const Executor & executor)
{
  const int                  octave = std::min(pyramid.For(scale.radius), static_cast<int>(samples.size()) - 1);
  const std::vector<Field> & fields = samples[octave];
  std::vector<double>        merits(fields.size());
  std::vector<Vote>          all = Gathered(fields.size(), executor, [&](size_t index, std::vector<Vote> & votes) {
    const Detection found = Detect(BusiestPart(fields[index], scale.radius), pyramid.Noise(octave), scale);
    const Grid &    grid = found.labels.grid;
    const double    dimension = std::max(grid.Dimension(), 1);
    for (const Particle & particle : found.particles)
    {
      const double radius = std::pow(particle.cells / CellsInBall(grid, 1.0), 1 / dimension);
      const double misfit = std::log(radius / scale.radius);
      votes.push_back({ { radius, particle.height }, radius * radius });

      // The share of the sample that it fills, but with more regard for many small ones than for a few large.
      merits[index] += particle.cells / static_cast<double>(found.labels.size()) *
                       std::pow(radius, (1 - dimension) / 2) * std::sqrt(particle.height) *
                       std::pow(particle.certainty, 4) * std::exp(-2 * misfit * misfit);
    }
  });
  return { Elected(std::move(all)),
           std::accumulate(merits.begin(), merits.end(), 0.0) / static_cast<double>(merits.size()) };
}

/** Tries each scale of blobs near the elected one, with the contrast of its own blobs. */
std::optional<Scale>
BestOfTrials(const std::vector<Vote> & blobs,
             const Samples &           samples,
             const Pyramid &           pyramid,
             const Executor &          executor)
{
  const std::optional<Scale>          elected = Elected(blobs);
  std::map<double, std::vector<Vote>> scales;
  for (const Vote & blob : blobs)
  {
    if (elected && blob.scale.radius > NarrowestTrial * elected->radius &&
        blob.scale.radius < WidestTrial * elected->radius)
    {
      scales[blob.scale.radius].push_back(blob);
    }
  }
  std::vector<Trial> trials(scales.size());
  ParallelFor(executor, trials.size(), [&](size_t index) {
    const std::vector<Vote> & votes = std::next(scales.begin(), static_cast<ptrdiff_t>(index))->second;
    if (const std::optional<Scale> scale = Elected(votes))
    {
      constexpr double PowerOfVotes = 0.15;
      trials[index] = Try(*scale, samples, pyramid, Executor());
      trials[index].merit *= std::pow(TotalOf(votes), PowerOfVotes);
    }
  });
  const auto best =
    std::max_element(trials.begin(), trials.end(), [](const Trial & a, const Trial & b) { return a.merit < b.merit; });
  return best == trials.end() ? std::nullopt : best->measured;
}
} // namespace

std::optional<Scale>
FindScale(const Samples & samples, const Pyramid & pyramid, double radius, const Executor & executor)
{
  std::vector<Vote> blobs = Gathered(samples.size(), executor, [&](size_t octave, std::vector<Vote> & votes) {
    const auto number = static_cast<int>(octave);
    double     pixels = 0.0;
    for (const Field & field : samples[octave])
    {
      pixels += static_cast<double>(field.size() * Box{ {}, pyramid.Factors(number) }.NumberOfPixels());
    }
    for (const Field & field : samples[octave])
    {
      AddBlobs(field, pyramid.CellSide(number), pyramid.CellSide(0), pyramid.Noise(number), pixels, votes);
    }
  });
  for (Vote & blob : blobs)
  {
    blob.weight *= radius > 0 && (blob.scale.radius > 2 * radius || blob.scale.radius < radius / 2) ? 1e-9 : 1.0;
  }
  std::optional<Scale> scale = radius > 0 ? Elected(std::move(blobs)) : BestOfTrials(blobs, samples, pyramid, executor);

  // The particles that a scale leads to are measured in turn.
  if (scale)
  {
    scale->radius = radius > 0 ? radius : scale->radius;
    scale = Try(*scale, samples, pyramid, executor).measured.value_or(*scale);
    scale->radius = radius > 0 ? radius : scale->radius;
  }
  return scale;
}

} // namespace itk::icseg
