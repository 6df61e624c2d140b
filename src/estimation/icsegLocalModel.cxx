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
#include "estimation/icsegLocalModel.h"

#include "arrays/icsegFilters.h"
#include "estimation/icsegNoiseMap.h"
#include "estimation/icsegShading.h"
#include "support/icsegBits.h"

namespace itk::icseg
{
namespace
{
void
AddNoiseMap(ImageModel & model, const NoiseMap & map, const CellSurvey & survey)
{
  const Field & ratios = map.ratios;
  model.precision = { ratios.grid.size, survey.factors, Field::From(ratios.grid, [&](size_t cell) {
                                                          return 1 / (ratios[cell] * ratios[cell]);
                                                        }).values };

  // Noise that follows the level is skewed, the more so the wider its range, so chance makes more regions. Several
  // channels average that out, and among dense anatomy the map mostly shows edges.
  model.regionWeight = model.NumberOfStatistics() == 1 && model.hasFlatRegions
                         ? std::clamp(QuantileOf(ratios.values, 0.95) - 1, 2.0F, 3.0F)
                         : 1.0F;
  const double values = static_cast<double>(Box{ {}, survey.factors }.NumberOfPixels()) * model.NumberOfStatistics();
  model.codeLength +=
    values * NatsPerBit * std::accumulate(ratios.values.begin(), ratios.values.end(), 0.0, [](double sum, float ratio) {
      return sum + Log2(ratio);
    });
  for (const auto & [level, ratio] : model.NumberOfChannels() == 1 ? map.ByLevel(survey) : model.noiseCurve)
  {
    model.noiseCurve.push_back(
      { (model.typicalValue[0] + level * model.sigma) / model.sigmaScale, ratio * model.sigma / model.sigmaScale });
  }
}

/** Where levels wander more than noise explains, a boundary without a slope is more often such wandering than an edge.
 *
 * In a volume, white noise hides the slopes between soft tissues, so there the noise must be smooth too. */
void
AddTexture(ImageModel & model, const NoiseMap & map, int dimension)
{
  constexpr float TextureOfFlatRegions = 1.25F;
  const float     heaviest = dimension == NumberOfAxes ? std::clamp(map.smoothness / 0.7F, 1.0F, 6.0F) : 2.5F;
  model.flatFaceWeight = std::clamp(map.texture / TextureOfFlatRegions, 1.0F, heaviest);
  std::for_each(
    model.faceWeight.begin(), model.faceWeight.end(), [&](double & weight) { weight *= model.flatFaceWeight; });
}

/** A few pixels far beyond all others would be worth a class of their own, at the cost of a tissue.
 *
 * A speck lies in at most two cells along each axis, so the bulk of the image is what all other cells span. */
void
LimitSpecks(Correction & correction, const CellSurvey::Statistic & cells, double centre, double sigma)
{
  const auto isPresent = [](float mean) { return !std::isnan(mean); };
  const auto count =
    static_cast<double>(std::count_if(cells.means.values.begin(), cells.means.values.end(), isPresent));
  const double share = std::min(((1 << cells.means.grid.Dimension()) + 0.5) / count, 0.02);
  const auto   quantile = [&](const Field & extremes, double at) {
    return QuantileOf(
      Field::From(extremes.grid, [&](size_t cell) { return isPresent(cells.means[cell]) ? extremes[cell] : NAN; })
        .values,
      at);
  };
  const double low = quantile(cells.lowest, share);
  const double high = quantile(cells.highest, 1 - share);
  const double span = high - low;
  if (span > 0 && (quantile(cells.lowest, 0) < low - span || quantile(cells.highest, 1) > high + span))
  {
    correction.lowest = centre + sigma * (low - span / 2);
    correction.highest = centre + sigma * (high + span / 2);
  }
}

void
AddShading(ImageModel & model, int statistic, const std::optional<Shading> & shading)
{
  if (shading)
  {
    model.corrections[statistic] = shading->correction;
    model.shadingScale = std::fmin(model.shadingScale, shading->scale);
    model.codeLength += shading->codeLength;
  }
}

} // namespace

void
FitLocalParts(ImageModel &                     model,
              const Parameters &               parameters,
              Purpose                          purpose,
              const std::vector<SamplePoint> & points,
              PassRunner &                     runner)
{
  if (!model.weighsSlopes || !model.law.IsGaussian() || purpose == Purpose::Features)
  {
    return;
  }
  const bool   isAutomatic = NoiseModelOf(parameters) == NoiseModelEnum::Automatic;
  const bool   forClasses = purpose == Purpose::Classes;
  const Grid & grid = runner.GetGrid();
  if (!isAutomatic && !forClasses && !SeeksShading(parameters))
  {
    return;
  }

  const std::vector<CellSurvey> surveys = SurveyCells(runner, model, forClasses);
  const CellSurvey &            survey = surveys.front();
  NoiseMap                      map(survey, model.correlationFactor);
  model.hasFlatRegions = isAutomatic && !map.IsDense();
  model.hasOutliers = (isAutomatic || forClasses) && survey.outliers > 0;

  // Among dense anatomy the map mostly shows edges. That steadies regions, but would hide thin tissues.
  const bool weighsPixels = forClasses ? model.hasFlatRegions : isAutomatic;
  if (weighsPixels)
  {
    AddTexture(model, map, grid.Dimension());
  }
  if (weighsPixels && map.pays)
  {
    AddNoiseMap(model, map, survey);
  }
  else
  {
    map.ratios = Field(map.ratios.grid, 1);
  }

  model.corrections.resize(model.NumberOfStatistics());
  if (SeeksShading(parameters) && forClasses && map.IsDense() && model.NumberOfChannels() == 1)
  {
    // Such tissues are too thin for the cells, but their levels show a gain.
    AddShading(model, 0, FitGainOfClasses(points, parameters.numberOfClasses, grid, runner.GetExecutor()));
  }
  for (size_t index = 0; SeeksShading(parameters) && std::isnan(model.shadingScale) && index < surveys.size(); ++index)
  {
    for (int statistic = 0; statistic < model.NumberOfStatistics(); ++statistic)
    {
      AddShading(model, statistic, FitShading(surveys[index], statistic, map, model, grid));
    }
  }
  for (int statistic = 0; forClasses && statistic < model.NumberOfStatistics(); ++statistic)
  {
    LimitSpecks(model.corrections[statistic], survey.statistics[statistic], model.typicalValue[statistic], model.sigma);
  }

  const auto isNeeded = [&](const Correction & each) {
    return model.hasOutliers || each.shading.Exists() || each.HasLimits();
  };
  if (std::none_of(model.corrections.begin(), model.corrections.end(), isNeeded))
  {
    model.corrections.clear();
  }
}
} // namespace itk::icseg
