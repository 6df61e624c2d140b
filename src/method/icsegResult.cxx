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
#include "method/icsegResult.h"

namespace itk::icseg
{
namespace
{
std::vector<uint32_t>
LabelOrder(const std::vector<Region> & regions, Result::Numbering numbering)
{
  const auto keyOf = [&](uint32_t index) {
    const Region & region = regions[index];
    return std::pair(numbering == Result::Numbering::ByMean ? region.mean[0] : 0.0,
                     numbering == Result::Numbering::ByOrigin ? region.origin : region.firstPixel);
  };
  std::vector<uint32_t> order(regions.size());
  std::iota(order.begin(), order.end(), 0U);
  std::sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) { return keyOf(a) < keyOf(b); });
  return order;
}

void
AddCriteria(Summary & summary, const Result & result, const RetainedState & state)
{
  const Criterion & criterion = state.criterion;
  const double      unitShift = state.model.codeLength - criterion.Values() * std::log(state.model.sigmaScale);
  const auto        inImageUnits = [&](double value, bool fitsExactly) {
    return criterion.sigma == 0 && fitsExactly ? -std::numeric_limits<double>::infinity() : value + unitShift;
  };
  const auto termsOf = [&, fitsExactly = result.partition.Deviance() == 0](CriterionEnum kind) {
    Terms terms = criterion.WithKind(kind).EvaluateClasses(result.partition.graph.Sum(), result.connectedPieces);
    terms.data = inImageUnits(terms.data, fitsExactly);
    return terms;
  };
  summary.mdl = termsOf(CriterionEnum::MDL);
  summary.bic = termsOf(CriterionEnum::BIC);
  summary.aic = termsOf(CriterionEnum::AIC);
  summary.value = summary.TermsOf(criterion.kind).Sum();
  for (const PathStep & step : result.mergePath)
  {
    summary.mergePath.push_back({ step.regions, inImageUnits(step.value, step.fitsExactly), step.fitsExactly });
  }
}

void
AddModel(Summary & summary, double deviance, const ImageModel & model, const Criterion & criterion)
{
  const double sigma =
    (criterion.sigma > 0 ? criterion.sigma : std::sqrt(2 * deviance / criterion.Values())) / model.sigmaScale;
  for (int channel = 0; channel < model.NumberOfChannels(); ++channel)
  {
    summary.channels[channel].noiseStandardDeviation =
      model.NumberOfChannels() == 1 ? sigma : model.channels[channel].sigma;
    summary.channels[channel].biasFieldDegree = model.channels[channel].bias.degree;
  }
  summary.residualSumOfSquares = summary.channels.front().residualSumOfSquares;
  summary.noiseStandardDeviation = summary.channels.front().noiseStandardDeviation;
  summary.independentChannels = model.NumberOfStatistics();
  summary.shadingScale = model.shadingScale;
  const ChannelModel & first = model.channels.front();
  summary.noiseCurve =
    !model.noiseCurve.empty() || !first.law.IsGaussian()
      ? model.noiseCurve
      : decltype(model.noiseCurve){ { first.minimum / first.scale, summary.noiseStandardDeviation },
                                    { first.maximum / first.scale, summary.noiseStandardDeviation } };
  summary.correlationFactor = model.correlationFactor;
  summary.noiseCorrelation = model.correlation;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    summary.faceCost[axis] = criterion.WithKind(CriterionEnum::MDL).PerFace() * model.faceWeight[axis];
  }
}
} // namespace

Summary
SummaryWithoutCriterion(size_t channels)
{
  Summary summary;
  summary.value = summary.noiseStandardDeviation = std::numeric_limits<double>::quiet_NaN();
  summary.mdl.data = summary.bic.data = summary.aic.data = summary.value;
  summary.passes = 1;
  summary.channels.assign(channels, { 0.0, summary.value, 0 });
  return summary;
}

void
AddRegion(Summary & summary, const Region & region, uint32_t label, const ImageModel & model)
{
  const double freedom = std::max(static_cast<double>(region.pixels) - 1, 1.0);
  const auto   inOwnUnits = [&](int channel) {
    const double scale = model.channels[channel].scale;
    summary.channels[channel].residualSumOfSquares += region.squares[channel] / scale / scale;
    return std::array{ region.mean[channel] / scale, std::sqrt(region.squares[channel] / freedom) / scale };
  };
  const auto [mean, deviation] = inOwnUnits(0);
  summary.regions.push_back({ region.pixels, mean, deviation, label });
  for (int channel = 1; channel < model.NumberOfChannels(); ++channel)
  {
    summary.regions.back().furtherChannels.push_back(inOwnUnits(channel));
  }
  summary.pixels += region.pixels;
}

Segmentation
MakeSegmentation(const Result & result, RetainedState state, unsigned int passes, Summary summary)
{
  const RegionGraph & graph = result.partition.graph;
  summary.passes = passes;
  summary.channels.resize(state.model.channels.size());
  std::vector<uint32_t> placeOfRegion(graph.regions.size());
  for (const uint32_t index : LabelOrder(graph.regions, result.numbering))
  {
    const Region & region = graph.regions[index];
    if (region.origin == 0 && result.hasBackground)
    {
      summary.pixels += region.pixels; // The background has no label.
      continue;
    }
    placeOfRegion[index] = static_cast<uint32_t>(summary.regions.size() + 1);
    AddRegion(summary,
              region,
              result.numbering == Result::Numbering::ByOrigin ? static_cast<uint32_t>(region.origin)
                                                              : placeOfRegion[index],
              state.model);
    if (!result.pureLevels.empty())
    {
      state.pureLevels.push_back(result.pureLevels[index]);
    }
  }
  for (const Edge & edge : graph.edges)
  {
    summary.boundaryFaces += edge.faces;
  }
  AddCriteria(summary, result, state);
  AddModel(summary, result.partition.Deviance(), state.model, state.criterion);

  std::vector<uint32_t> placeOfPiece = result.partition.regionOfPiece;
  for (uint32_t & place : placeOfPiece)
  {
    place = placeOfRegion[place];
  }
  return { std::move(summary),
           result.partition.pieces,
           std::move(placeOfPiece),
           std::make_shared<RetainedState>(std::move(state)) };
}
} // namespace itk::icseg
