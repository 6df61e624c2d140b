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
#include "model/icsegNoiseLaw.h"

namespace itk::icseg
{
/** How one channel of the input is prepared. */
struct ChannelModel
{
  bool
  HasOutliers() const
  {
    return std::isfinite(highest);
  }

  /** NaN stays NaN. */
  double
  Tamed(double value) const
  {
    return std::min(std::max(value, lowest), highest);
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(scale, law, sigma, bias, lowest, highest);
  }

  double    scale{ 1.0 }; ///< A power of two that keeps squares from overflowing or vanishing.
  NoiseLaw  law;          ///< Stabilises it for whitening.
  double    sigma{};      ///< In its own units, for the report.
  BiasField bias;

  // For classes, outliers are drawn in to these before they count towards a level.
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
    return whitening.empty() && law.IsGaussian() && !channels.front().HasOutliers();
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
  PerChannel typicalValue; ///< On the stabilised scale. Subtracting it lets slopes be measured in single precision.
};

ImageModel
ChooseImageModel(Survey             survey,
                 const Grid &       grid,
                 const Parameters & parameters,
                 bool               forClasses,
                 const Executor &   executor);
} // namespace itk::icseg

#endif
