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

#include "fields/icsegFilters.h"
#include "icsegShare.h"
#include "particles/icsegClumps.h"
#include "support/icsegMoments.h"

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

// Particles that were found vote by their height and a power of their outline's length or area.
constexpr float PowerOfOutline = 1.5F;

constexpr double HalfOctave = 1.41421356;

struct Vote
{
  Look   look;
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
        votes.push_back(
          { { radius, ContrastPerDifference * own, std::max(localNoise.At(cell) / std::max(noise, 1e-30), 1.0) },
            std::pow(strength, PowerOfStrength) *
              std::pow(std::min(radius, WidestFavoured * octaveZero), PowerOfRadius) / share });
      }
    });
  }
}

/** The weighted median of each trait. */
std::optional<Look>
Elected(std::vector<Vote> votes)
{
  const double half =
    std::accumulate(votes.begin(), votes.end(), 0.0, [](double sum, const Vote & vote) { return sum + vote.weight; }) /
    2;
  const auto median = [&](double Look::*member) {
    std::stable_sort(
      votes.begin(), votes.end(), [member](const Vote & a, const Vote & b) { return a.look.*member < b.look.*member; });
    double sum = 0.0;
    return std::find_if(votes.begin(), votes.end(), [&](const Vote & vote) { return (sum += vote.weight) >= half; })
             ->look.*
           member;
  };
  return half > 0 ? std::optional(Look{ median(&Look::radius), median(&Look::contrast), median(&Look::noisiness) })
                  : std::nullopt;
}

template <typename TAddVotes>
std::vector<Vote>
Gathered(size_t count, const Executor & executor, TAddVotes && addVotes)
{
  std::vector<std::vector<Vote>> parts(count);
  Share(executor, count, [&](size_t index) { addVotes(index, parts[index]); });
  std::vector<Vote> votes;
  std::for_each(
    parts.begin(), parts.end(), [&](const auto & part) { votes.insert(votes.end(), part.begin(), part.end()); });
  return votes;
}
} // namespace

std::optional<Look>
FindLook(const Samples & samples, const Octaves & octaves, double radius, const Executor & executor)
{
  std::vector<Vote> blobs = Gathered(samples.size(), executor, [&](size_t octave, std::vector<Vote> & votes) {
    const auto number = static_cast<int>(octave);
    double     pixels = 0.0;
    for (const Field & field : samples[octave])
    {
      pixels += static_cast<double>(field.size() * Box{ {}, octaves.Factors(number) }.NumberOfPixels());
    }
    for (const Field & field : samples[octave])
    {
      AddBlobs(field, octaves.CellSide(number), octaves.CellSide(0), octaves.Noise(number), pixels, votes);
    }
  });
  for (Vote & blob : blobs)
  {
    blob.weight *= radius > 0 && (blob.look.radius > 2 * radius || blob.look.radius < radius / 2) ? 1e-9 : 1.0;
  }
  std::optional<Look> look = Elected(std::move(blobs));

  // Blobs are a rough guide, so the particles that they lead to are measured in turn.
  constexpr int Rounds = 3;
  for (int round = 0; look && round < Rounds; ++round)
  {
    look->radius = radius > 0 ? radius : look->radius;
    const int                  octave = std::min(octaves.For(look->radius), static_cast<int>(samples.size()) - 1);
    const std::vector<Field> & fields = samples[octave];
    const std::optional<Look>  measured =
      Elected(Gathered(fields.size(), executor, [&](size_t index, std::vector<Vote> & votes) {
        const Detection             found = Detect(fields[index], octaves.Noise(octave), *look);
        const std::vector<uint64_t> sizes = found.labels.Sizes();
        const Grid &                grid = fields[index].grid;
        const Field                 localNoise = LocalNoise(fields[index], octaves.CellSide(octave));
        std::vector<double>         noises(sizes.size());
        for (size_t cell = 0; cell < localNoise.size(); ++cell)
        {
          noises[found.labels[cell]] += localNoise[cell] / std::max(octaves.Noise(octave), 1e-30);
        }
        for (size_t label = 1; label < sizes.size(); ++label)
        {
          const double own =
            std::pow(static_cast<double>(sizes[label]) / CellsInBall(grid, 1.0), 1.0 / grid.Dimension());
          votes.push_back(
            { { own, found.heights[label], std::max(noises[label] / static_cast<double>(sizes[label]), 1.0) },
              found.heights[label] * std::pow(own, PowerOfOutline * std::max(grid.Dimension() - 1.0, 1.0)) });
        }
      }));
    const bool hasSettled = !measured || radius > 0 || std::abs(measured->radius / look->radius - 1) < 0.15;
    look = measured ? Look{ radius > 0 ? radius : measured->radius, measured->contrast, measured->noisiness } : look;
    if (hasSettled)
    {
      break;
    }
  }
  return look;
}

} // namespace itk::icseg
