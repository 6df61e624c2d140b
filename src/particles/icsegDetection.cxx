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
#include "particles/icsegDetection.h"

#include "arrays/icsegFilters.h"
#include "arrays/icsegPooling.h"
#include "particles/icsegClumps.h"

namespace itk::icseg
{

namespace
{
Grid
CellsOfSide(const Grid & grid, double side)
{
  // More cells than this would show no more, and a thick slice could fill the memory with them.
  constexpr double MostPerPixel = 4;
  Grid             cells = grid;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto   size = static_cast<double>(grid.size[axis]);
    const double count = std::round(size * std::min(grid.spacing[axis] / side, MostPerPixel));
    cells.size[axis] = grid.size[axis] > 1 ? std::max(static_cast<int64_t>(count), int64_t{ 1 }) : 1;
    cells.spacing[axis] *= size / static_cast<double>(cells.size[axis]);
  }
  return cells;
}

/** Blurs as little as brings the noise within what the network was fitted on. The noise is a share of the contrast. */
Field
Calmed(Field cells, double noise, const ParticleNetwork & network)
{
  const double tolerable = network.net.dimension == NumberOfAxes ? 0.35 : 0.15;
  double       blur = 0.0;
  while (blur < network.radius / 4 && noise * GainOfNoise(cells.grid, blur) > tolerable)
  {
    blur += 0.125;
  }
  return Smoothed(std::move(cells), blur);
}

/** By label, from 0. */
std::vector<Particle>
Measured(const Components & labels, const Field & heights, const Field & inside)
{
  std::vector<Particle> particles(labels.count + 1);
  for (size_t cell = 0; cell < labels.size(); ++cell)
  {
    if (labels[cell] != 0)
    {
      Particle & particle = particles[labels[cell]];
      ++particle.cells;
      particle.height += heights[cell];
      particle.certainty += ShareAt(inside[cell]) - 0.5;
    }
  }
  for (Particle & particle : particles)
  {
    particle.height /= std::max(particle.cells, 1.0);
    particle.certainty /= std::max(particle.cells, 1.0);
  }
  return particles;
}
} // namespace

Grid
CellsFor(const Grid & grid, double radius)
{
  const double inCells = ParticleNetwork::For(NumberOfAxes).radius;
  const Grid   inVolume = CellsOfSide(grid, radius / inCells);
  const auto   thinnest = std::min_element(inVolume.size.begin(), inVolume.size.end()) - inVolume.size.begin();
  if (static_cast<double>(inVolume.size[thinnest]) > inCells)
  {
    return inVolume;
  }

  // A slab no thicker than a radius is seen as one slice.
  Grid cells = CellsOfSide(grid, radius / ParticleNetwork::For(2).radius);
  cells.size[thinnest] = 1;
  cells.spacing[thinnest] = inVolume.spacing[thinnest];
  return cells;
}

Detection
Detect(const Field & brightness, double noise, const Scale & scale)
{
  const Grid              cells = CellsFor(brightness.grid, scale.radius);
  const ParticleNetwork & network = ParticleNetwork::For(cells.Dimension());
  const double            pixelsPerCell =
    static_cast<double>(brightness.size()) / static_cast<double>(cells.Whole().NumberOfPixels());
  Field resampled = Resampled(brightness, cells.size);
  std::for_each(
    resampled.values.begin(), resampled.values.end(), [&](float & value) { value = scale.isDark ? -value : value; });
  if (scale.ignoresSmaller)
  {
    resampled = Dilated(Eroded(std::move(resampled), network.radius / 4), network.radius / 4);
  }
  const Field heights =
    network.HeightsOf(Calmed(std::move(resampled), noise / std::sqrt(pixelsPerCell) / scale.contrast, network));
  Prediction prediction = network.Predict(heights, scale.contrast);
  Detection  found;
  found.labels = PartClumps(prediction, network.radius, network.costs);

  // The network knows no noise level. An opening lies below the mean of the noise, and noise peaks as far above it.
  constexpr double Significance = 10;

  // In a volume, pieces of a ridge can look almost round, as in the gap between a core and the border.
  const double leastCertainty = cells.Dimension() == NumberOfAxes ? 0.31 : 0.25;

  // What fills nearly all of the field is uneven light.
  const double      mostCells = std::pow(0.8, cells.Dimension()) * static_cast<double>(heights.size());
  std::vector<bool> isKept;
  for (const Particle & particle : Measured(found.labels, heights, prediction.inside))
  {
    isKept.push_back(particle.height * std::sqrt(pixelsPerCell * particle.cells) > Significance * noise &&
                     particle.cells < mostCells && particle.certainty > leastCertainty);
    found.particles.insert(found.particles.end(), isKept.back(), particle);
  }
  found.labels.Keep(isKept);
  found.inside = std::move(prediction.inside);
  found.labels.grid = found.inside.grid = cells;
  return found;
}

} // namespace itk::icseg
