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

#include "particles/icsegBorders.h"
#include "particles/icsegClumps.h"
#include "particles/icsegStains.h"
#include "particles/icsegTileDetection.h"
#include "passes/icsegLabelReading.h"
#include "tiles/icsegEncoding.h"

#include <map>

namespace itk::icseg
{
namespace
{
size_t
NumberOfLabels(const Labelling & labels)
{
  return size_t{ 1 } + *std::max_element(labels.regionOfPiece.begin(), labels.regionOfPiece.end());
}

/** Adds the particles of another size, but none that holds an earlier one or lies in one. */
Labelling
Joined(const Labelling & earlier, const Labelling & further)
{
  const Lattice &       lattice = earlier.pieces->lattice;
  std::vector<uint32_t> own;
  std::vector<uint32_t> other;
  const auto            paint = [&](size_t tile) {
    own.resize(lattice.TileBox(tile).NumberOfPixels());
    other.resize(own.size());
    earlier.Paint(lattice.TileBox(tile), 0U, own.data());
    further.Paint(lattice.TileBox(tile), 0U, other.data());
  };
  std::vector<uint64_t>                             ownSizes(NumberOfLabels(earlier));
  std::vector<uint64_t>                             otherSizes(NumberOfLabels(further));
  std::map<std::pair<uint32_t, uint32_t>, uint64_t> overlaps;
  for (size_t tile = 0; tile < lattice.NumberOfTiles(); ++tile)
  {
    paint(tile);
    for (size_t pixel = 0; pixel < own.size(); ++pixel)
    {
      ++ownSizes[own[pixel]];
      ++otherSizes[other[pixel]];
      if (own[pixel] != 0 && other[pixel] != 0)
      {
        ++overlaps[{ own[pixel], other[pixel] }];
      }
    }
  }

  std::vector<uint32_t> labelOf(otherSizes.size());
  std::iota(labelOf.begin() + 1, labelOf.end(), static_cast<uint32_t>(ownSizes.size()));
  for (const auto & [pair, pixels] : overlaps)
  {
    labelOf[pair.second] *= 4 * pixels < std::min(ownSizes[pair.first], otherSizes[pair.second]);
  }
  std::vector<EncodedTile> tiles;
  for (size_t tile = 0; tile < lattice.NumberOfTiles(); ++tile)
  {
    paint(tile);
    std::transform(own.begin(), own.end(), other.begin(), own.begin(), [&](uint32_t a, uint32_t b) {
      return a != 0 ? a : labelOf[b];
    });
    tiles.push_back(EncodedTile::Of(own));
  }
  return Assembled(lattice, std::move(tiles));
}

Labelling
Detected(const std::vector<Scale> & scales, const Pyramid & pyramid, PassRunner & runner)
{
  const Lattice lattice(runner.GetGrid(), 0);
  Labelling     labels = scales.empty() ? Assembled(lattice, std::vector<EncodedTile>(lattice.NumberOfTiles()))
                                        : DetectParticles(runner, pyramid, scales.front());
  for (size_t index = 1; index < scales.size(); ++index)
  {
    labels = Joined(labels, DetectParticles(runner, pyramid, scales[index]));
  }
  return labels;
}

/** Measures the particles, and drops those that the user does not want. */
Partition
Kept(const Labelling & detected, const Problem & problem, const NoiseLaw & law)
{
  const Parameters & parameters = problem.parameters;
  std::vector<bool>  isAtBorder(NumberOfLabels(detected));
  if (parameters.dropBorder || parameters.dropSides)
  {
    for (const uint32_t label : RegionsAtBorder(problem.runner, detected, parameters.dropBorder))
    {
      isAtBorder[label] = true;
    }
  }
  Partition particles = Repaint(problem.runner, detected);
  particles = particles.Grouped(particles.graph.Origins(), law);
  const double fewestPixels = CellsInBall(problem.runner.GetGrid(), parameters.minimumDiameter / 2);
  for (Region & particle : particles.graph.regions)
  {
    particle.origin =
      isAtBorder[particle.origin] || static_cast<double>(particle.pixels) < fewestPixels ? 0 : particle.origin;
  }
  return particles.Grouped(particles.graph.Origins(), law);
}
} // namespace

Parameters
ParticlesMethod::Check(const Grid & grid, Parameters parameters) const
{
  const double      pixel = Pyramid(grid, {}).CellSide(0);
  const double      widest = 2 * pixel * static_cast<double>(*std::max_element(grid.size.begin(), grid.size.end()));
  const std::string advice = ". It is in the unit of the spacing, which --unit chooses.";
  if (std::max(parameters.diameter, parameters.minimumDiameter) > widest)
  {
    throw Error((parameters.diameter > widest ? "The diameter" : "The least diameter") +
                (" is far more than the image's width" + advice));
  }
  if (parameters.diameter > 0 && parameters.diameter < pixel)
  {
    throw Error("The diameter is less than a pixel" + advice);
  }

  return parameters;
}

Segmentation
ParticlesMethod::Run(const Problem & problem, Survey survey) const
{
  RetainedState      state = FitModel(problem, std::move(survey), Purpose::Features);
  const Parameters & parameters = problem.parameters;
  PassRunner &       runner = problem.runner;
  Stain              stain{ Pyramid(runner.GetGrid(), state.model), {} };
  if (runner.GetGrid().Dimension() > 0)
  {
    // The step to a frame would be blurred over the particles beside it, so it is left out as if it were masked.
    ChannelSamples samples = SamplePyramid(runner, stain.pyramid);
    if (const std::optional<double> frame = FrameValueOf(samples, stain.pyramid, state.model);
        frame && std::isnan(state.model.ignoredValue))
    {
      state.model.ignoredValue = *frame;
      runner.SetModel(state.model);
      samples = SamplePyramid(runner, stain.pyramid);
    }
    stain = ChooseStain(samples, stain.pyramid, state.model, parameters, runner.GetExecutor());
  }
  const std::vector<Scale> & scales = stain.sizing.scales;

  Summary summary;
  summary.diameter = !scales.empty() ? 2 * scales.front().radius : parameters.diameter > 0 ? parameters.diameter : NAN;
  summary.dark = scales.empty() ? parameters.darkParticles : scales.front().isDark;
  const Result result{ Kept(Detected(scales, stain.pyramid, runner), problem, state.model.law),
                       Result::Numbering::ByFirstPixel,
                       true };
  return MakeSegmentation(result, state, runner.NumberOfPasses(), summary);
}

std::vector<ReportEntry>
ParticlesMethod::Report(const Summary & summary, const Parameters &) const
{
  return { { "", "diameter", summary.diameter }, { "", "dark", summary.dark } };
}

std::string
ParticlesMethod::Estimates(const Summary & summary) const
{
  return (summary.dark ? ", dark" : ", bright") + EstimateText("diameter", summary.diameter);
}
} // namespace itk::icseg
