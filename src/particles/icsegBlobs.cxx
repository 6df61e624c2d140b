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
#include "particles/icsegBlobs.h"

#include "arrays/icsegFilters.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{
namespace
{
// A blob is so many deviations high: those of the noise, or a share of those around it.
constexpr double Significance = 3.2;
constexpr double ShareOfLocalNoise = 0.5;

constexpr double HalfOctave = 1.41421356;

using Axes = std::array<bool, NumberOfAxes>;

/** Those along which the field is thick enough to show a blob's shape. */
Axes
WideAxes(const Grid & grid, double blur)
{
  const auto isWide = [&](int axis) {
    return grid.size[axis] > 2 && static_cast<double>(grid.size[axis]) * grid.spacing[axis] > 3 * blur;
  };
  return { isWide(0), isWide(1), isWide(2) };
}

/** The curvature's geometric mean over its arithmetic one: 1 for a ball, and 0 for a ridge or an edge. */
double
Roundness(const Field & field, const Coordinates & cell, const Axes & isWide)
{
  Moments::Matrix curvature{ 1, 1, 1, 0, 0, 0 };
  const float *   own = &field.At(cell);
  double          trace = 0.0;
  for (size_t entry = 0; entry < curvature.size(); ++entry)
  {
    const auto [row, column] = Moments::Entries[entry];
    if (isWide[row] && isWide[column])
    {
      const int64_t a = field.Stride(row);
      const int64_t b = field.Stride(column);
      curvature[entry] =
        (row == column ? 2 * *own - own[a] - own[-a] : (own[a - b] + own[b - a] - own[a + b] - own[-a - b]) / 4) /
        (field.grid.spacing[row] * field.grid.spacing[column]);
      trace += row == column ? curvature[entry] : 0.0;
    }
  }
  const auto dimension = static_cast<double>(std::count(isWide.begin(), isWide.end(), true));
  return trace > 0 ? std::pow(std::max(Moments::Determinant(curvature), 0.0), 1 / dimension) * dimension / trace : 0.0;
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

void
AddBlobs(const Field &            field,
         size_t                   sample,
         double                   cellSide,
         bool                     isFinest,
         double                   noise,
         std::vector<BlobGroup> & groups)
{
  std::array<Field, 4> differences;
  double               blur = 0.85 * cellSide;
  const Field          smooth = Smoothed(field, blur);
  Field                finer = smooth;
  for (Field & difference : differences)
  {
    Field coarser = Smoothed(finer, blur);
    difference = Field::From(field.grid, [&](size_t cell) { return finer[cell] - coarser[cell]; });
    finer = std::move(coarser);
    blur *= HalfOctave;
  }

  // The corner of a frame or the rim of a dish also gives a difference, but does not stand above an opening.
  const double     reach = 8 * cellSide;
  const std::array grounds{ Dilated(Eroded(smooth, reach), reach), Eroded(Dilated(smooth, reach), reach) };
  const Field      localNoise = LocalNoise(field, cellSide);
  for (size_t index = 0; index < groups.size(); ++index)
  {
    // A ball gives the greatest difference at its radius over the root of the dimension, and that is a third of its
    // contrast.
    constexpr double ContrastPerDifference = 3.6;
    const size_t     layer = 1 + index / 2;
    const float      sign = groups[index].isDark ? -1 : 1;
    const double     lower = 0.85 * cellSide * (layer == 1 ? HalfOctave : 2);
    const Axes       isWide = WideAxes(field.grid, lower);
    groups[index].radius =
      1.19 * lower * std::sqrt(std::max<ptrdiff_t>(std::count(isWide.begin(), isWide.end(), true), 1));

    const double leastPerNoise = Significance * GainOfNoise(field.grid, lower);
    const Field  response = Field::From(field.grid, [&](size_t cell) { return sign * differences[layer][cell]; });
    const Field  highest = Dilated(response, lower);
    field.grid.Whole()
      .Padded({ -int{ isWide[0] }, -int{ isWide[1] }, -int{ isWide[2] } })
      .ForEachPixel([&](const Coordinates & position) {
        const auto  cell = static_cast<size_t>(field.grid.Whole().Offset(position));
        const float own = response[cell];
        if (own == highest[cell] && own >= sign * differences[layer + 1][cell] &&
            ((isFinest && layer == 1) || own >= sign * differences[layer - 1][cell]))
        {
          const double least = leastPerNoise * std::max(noise, ShareOfLocalNoise * localNoise[cell]);
          const double difference =
            std::min<double>(own, sign * (smooth[cell] - grounds[groups[index].isDark][cell]) / 2);
          if (const double strength = (difference - least) * Roundness(response, position, isWide); strength > 0)
          {
            groups[index].blobs.push_back({ sample, position, ContrastPerDifference * difference, strength });
          }
        }
      });
  }
}
} // namespace

std::vector<BlobGroup>
FindBlobs(const std::vector<Field> & samples, const Pyramid & pyramid, int octave)
{
  std::vector<BlobGroup> groups;
  for (const bool isDark : { false, true, false, true })
  {
    groups.push_back({ octave, 0.0, isDark, {} });
  }
  for (size_t sample = 0; sample < samples.size(); ++sample)
  {
    Field field = samples[sample];
    FillGaps(field);
    AddBlobs(field, sample, pyramid.CellSide(octave), octave == 0, pyramid.Noise(octave), groups);
  }
  return groups;
}
} // namespace itk::icseg
