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
#ifndef icsegImageModel_h
#define icsegImageModel_h

#include "model/icsegBiasField.h"
#include "model/icsegCoarseField.h"
#include "model/icsegNoiseLaw.h"

namespace itk::icseg
{
/** How one channel of the input is prepared. */
struct ChannelModel
{
  /** Padding and saturation have such values, and are not shaded. */
  bool
  IsExtreme(double value) const
  {
    return value <= minimum || value >= maximum;
  }
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(scale, law, sigma, bias, minimum, maximum, typicalValue);
  }

  double    scale{ 1.0 }; ///< A power of two that keeps squares from overflowing or vanishing.
  NoiseLaw  law;          ///< Stabilises it for whitening.
  double    sigma{};      ///< In its own units, for the report.
  BiasField bias;

  double minimum{};
  double maximum{};
  double typicalValue{}; ///< On the stabilised scale.
};

/** What is taken out of one statistic before regions average it. */
struct Correction
{
  bool
  HasLimits() const
  {
    return std::isfinite(highest);
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(shading, isGain, lowest, highest);
  }

  CoarseField shading;
  bool        isGain{}; ///< The statistic is then multiplied by the shading. Otherwise that is added, in sigmas.

  // For classes, specks are drawn in to these before they count towards a level.
  double lowest{ -std::numeric_limits<double>::infinity() };
  double highest{ std::numeric_limits<double>::infinity() };
};

/** What is settled about an image before the search begins.
 *
 * A value is a pixel of one channel, times its scale and over its gain. A statistic is what regions average. One
 * channel has one statistic. Several have one for each row of the whitening matrix, all with the same sigma. */
struct ImageModel
{
  int
  NumberOfChannels() const
  {
    return static_cast<int>(channels.size());
  }

  int
  NumberOfStatistics() const
  {
    return whitening.empty() ? 1 : static_cast<int>(whitening.size());
  }

  bool
  StatisticsAreValues() const
  {
    return whitening.empty() && law.IsGaussian() && corrections.empty();
  }

  /** An image that is free of noise has no sigma, and each of its steps is steep. */
  double
  SigmasPerUnit() const
  {
    return sigma > 0 ? 1 / sigma : 1e6;
  }

  /** The limit keeps the squares of outliers finite. NaN passes through. */
  static float
  InSigmas(double stabilised, double centre, double sigmasPerUnit)
  {
    constexpr double Limit = 1e9;
    return static_cast<float>(std::min(std::max((stabilised - centre) * sigmasPerUnit, -Limit), Limit));
  }

  float
  InSigmas(double stabilised, int statistic) const
  {
    return InSigmas(stabilised, typicalValue[statistic], SigmasPerUnit());
  }

  /** Both arrays hold `count` entries for one channel after another. */
  void
  ToStatistics(const double * values, size_t count, double * statistics) const;

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(channels, whitening, sigmaScale, law, sigma, sigmaIsFixed, correlationFactor, correlation);
    archive(faceWeight, meanFaceWeight, weighsSlopes, typicalValue, ignoredValue);
    archive(
      corrections, hasOutliers, precision, repeatsPixels, blurFactor, flatFaceWeight, regionWeight, hasFlatRegions);
  }

  std::vector<ChannelModel> channels{ ChannelModel{} };
  std::vector<PerChannel>   whitening;         ///< Empty for one channel.
  double                    sigmaScale{ 1.0 }; ///< What sigma has been multiplied by. Under speckle it has no unit.
  NoiseLaw                  law;
  double                    sigma{};        ///< Given or measured. 0 means that the image is free of noise.
  bool                      sigmaIsFixed{}; ///< Otherwise `sigma` only starts the search, and the residuals take over.
  double                    correlationFactor{ 1.0 };
  std::array<double, NumberOfAxes> correlation{};
  std::array<double, NumberOfAxes> faceWeight{ 1.0, 1.0, 1.0 };
  double                           meanFaceWeight{ 1.0 };
  bool                             weighsSlopes{};
  double                           ignoredValue{ NAN };
  std::vector<Correction>          corrections;     ///< One for each statistic, or none.
  bool                             hasOutliers{};   ///< Hot and dead pixels are replaced, if there are corrections.
  CoarseField                      precision;       ///< Sigma's square over the local variance, where that is larger.
  bool                             repeatsPixels{}; ///< The image was enlarged so, and its slopes are stairs.
  float  blurFactor{ 1.0F };                        ///< How much less than usual a pixel on a slope says of any level.
  float  flatFaceWeight{ 1.0F };                    ///< That of a face where the image has no slope.
  bool   hasFlatRegions{};                          ///< Its levels wander little more than the noise explains.
  double regionWeight{ 1.0 };                       ///< As in Criterion.

  // For the report.
  std::vector<std::array<double, 2>> noiseCurve;
  double                             shadingScale{ NAN };
  double                             codeLength{}; ///< What the precision and the shading add to the criterion.

  PerChannel typicalValue; ///< On the stabilised scale. Subtracting it lets slopes be measured in single precision.
};

/** What a model is for. */
enum class Purpose : uint8_t
{
  Regions,
  Classes,
  Features ///< Fitted rules weigh them, in units of one sigma for the whole image.
};

ImageModel
ChooseImageModel(Survey             survey,
                 const Grid &       grid,
                 const Parameters & parameters,
                 Purpose            purpose,
                 const Executor &   executor);
} // namespace itk::icseg

#endif
