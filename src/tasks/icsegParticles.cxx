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
#include "tasks/icsegParticles.h"

#include "particles/icsegClumps.h"
#include "steps/icsegSampling.h"
#include "steps/icsegSpotting.h"
#include "steps/icsegStarts.h"
#include "tiles/icsegEncoding.h"

namespace itk::icseg
{

Partition
FindParticles(Sweeper & sweeper, const ImageModel & model, const Parameters & parameters, double & diameter)
{
  const Grid & grid = sweeper.GetGrid();
  Octaves      octaves(grid, model, parameters.darkParticles);
  const double widest =
    2 * octaves.CellSide(0) * static_cast<double>(*std::max_element(grid.size.begin(), grid.size.end()));
  if (parameters.diameter > 0 && (parameters.diameter < octaves.CellSide(0) || parameters.diameter > widest))
  {
    throw Error(std::string("The diameter is ") +
                (parameters.diameter > widest ? "far more than the image's width" : "less than a pixel") +
                ". It is in the unit of the spacing.");
  }
  std::optional<Look> look;
  if (grid.Dimension() > 0)
  {
    const Samples samples = SampleOctaves(sweeper, octaves);
    octaves.DoubtNoise(samples.front().front());
    look = FindLook(samples, octaves, parameters.diameter / 2, sweeper.GetExecutor());
  }
  diameter = look ? 2 * look->radius : parameters.diameter > 0 ? parameters.diameter : NAN;

  const Lattice     lattice(grid, 0);
  const Labelling   spotted = look ? SpotParticles(sweeper, octaves, *look)
                                   : Assembled(lattice, std::vector<EncodedTile>(lattice.NumberOfTiles()));
  std::vector<bool> isAtBorder(1 + *std::max_element(spotted.regionOfPiece.begin(), spotted.regionOfPiece.end()));
  ForEachBorderSide(grid, [&](const Box & side) {
    spotted.ForEachRun(side, [&](const Coordinates &, int64_t, uint32_t label) { isAtBorder[label] = true; });
  });

  Partition particles = Repaint(sweeper, spotted);
  particles = particles.Grouped(particles.graph.Origins(), model.law);
  for (Region & particle : particles.graph.regions)
  {
    const bool isDropped = (parameters.dropBorder && isAtBorder[particle.origin]) ||
                           static_cast<double>(particle.pixels) < CellsInBall(grid, parameters.minimumDiameter / 2);
    particle.origin = isDropped ? 0 : particle.origin;
  }
  return particles.Grouped(particles.graph.Origins(), model.law);
}

} // namespace itk::icseg
