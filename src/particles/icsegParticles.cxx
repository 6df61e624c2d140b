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
#include "particles/icsegParticles.h"

#include "particles/icsegClumps.h"
#include "particles/icsegSampling.h"
#include "particles/icsegTileDetection.h"
#include "passes/icsegLabelReading.h"
#include "tiles/icsegEncoding.h"

namespace itk::icseg
{

Segmentation
ParticlesMethod::Run(const Problem & problem, Survey survey) const
{
  const RetainedState state = FitModel(problem, std::move(survey));
  const ImageModel &  model = state.model;
  const Parameters &  parameters = problem.parameters;
  PassRunner &        runner = problem.runner;
  const Grid &        grid = runner.GetGrid();
  Pyramid             pyramid(grid, model, parameters.darkParticles);
  const double        widest =
    2 * pyramid.CellSide(0) * static_cast<double>(*std::max_element(grid.size.begin(), grid.size.end()));
  if (parameters.minimumDiameter > widest ||
      (parameters.diameter > 0 && (parameters.diameter < pyramid.CellSide(0) || parameters.diameter > widest)))
  {
    throw Error(std::string(parameters.minimumDiameter > widest ? "The least diameter is " : "The diameter is ") +
                (std::max(parameters.diameter, parameters.minimumDiameter) > widest ? "far more than the image's width"
                                                                                    : "less than a pixel") +
                ". It is in the unit of the spacing, which --unit chooses.");
  }

  std::optional<Scale> scale;
  if (grid.Dimension() > 0)
  {
    const Samples samples = SamplePyramid(runner, pyramid);
    pyramid.DoubtNoise(samples.front().front());
    scale = FindScale(samples, pyramid, parameters.diameter / 2, runner.GetExecutor());
  }
  Summary summary;
  summary.diameter = scale ? 2 * scale->radius : parameters.diameter > 0 ? parameters.diameter : NAN;

  const Lattice     lattice(grid, 0);
  const Labelling   spotted = scale ? DetectParticles(runner, pyramid, *scale)
                                    : Assembled(lattice, std::vector<EncodedTile>(lattice.NumberOfTiles()));
  std::vector<bool> isAtBorder(1 + *std::max_element(spotted.regionOfPiece.begin(), spotted.regionOfPiece.end()));
  ForEachBorderSide(grid, [&](const Box & side) {
    spotted.ForEachRun(side, [&](const Coordinates &, int64_t, uint32_t label) { isAtBorder[label] = true; });
  });

  Partition particles = Repaint(runner, spotted);
  particles = particles.Grouped(particles.graph.Origins(), model.law);
  for (Region & particle : particles.graph.regions)
  {
    const bool isDropped = (parameters.dropBorder && isAtBorder[particle.origin]) ||
                           static_cast<double>(particle.pixels) < CellsInBall(grid, parameters.minimumDiameter / 2);
    particle.origin = isDropped ? 0 : particle.origin;
  }
  return MakeSegmentation(
    { particles.Grouped(particles.graph.Origins(), model.law), Result::Numbering::ByFirstPixel, true },
    state,
    runner.NumberOfPasses(),
    summary);
}

std::vector<ReportEntry>
ParticlesMethod::Report(const Summary & summary, const Parameters &) const
{
  return { { "", "diameter", summary.diameter } };
}

std::string
ParticlesMethod::Estimates(const Summary & summary) const
{
  return EstimateText("diameter", summary.diameter);
}
} // namespace itk::icseg
