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
#ifndef icsegNoiseLaw_h
#define icsegNoiseLaw_h

#include "icsegParameters.h"
#include "support/icsegPerChannel.h"

#include <algorithm>
#include <cmath>

namespace itk::icseg
{
/** Automatic noise is Gaussian, with a sigma that depends on the place. */
inline NoiseModelEnum
LawOf(const Parameters & parameters)
{
  return parameters.noiseModel == NoiseModelEnum::Automatic ? NoiseModelEnum::Gaussian : parameters.noiseModel;
}

/** A region's weighted mean of the statistic, with what the misfit needs of it worked out once. */
struct Level
{
  PerChannel mean;
  double     logarithm{};

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(mean, logarithm);
  }
};

/** The usual NoiseLaw, for one channel. As a type of its own, it leaves no test or call in a hot loop. */
struct GaussianLaw
{
  static constexpr int
  Channels(int /*count*/)
  {
    return 1;
  }

  template <typename TTermOf>
  static double
  SumOverChannels(const PerChannel & /*any*/, TTermOf && termOf)
  {
    return termOf(0);
  }

  static double
  Deviance(double statistic, double mean)
  {
    return (statistic - mean) * (statistic - mean) / 2;
  }

  static double
  Misfit(double statistic, const Level & level, int channel)
  {
    return Deviance(statistic, level.mean[channel]);
  }

  static double
  MergeDeviance(double weight, double mean, double otherWeight, double otherMean)
  {
    return weight * (otherWeight / (weight + otherWeight)) * Deviance(mean, otherMean);
  }
};

/** How well a level explains a pixel.
 *
 * Each law is a (quasi-)likelihood whose variance is sigma^2 V(mean), so that a region needs only its weight and its
 * weighted mean. Deviances are negative log-likelihood ratios at sigma = 1. Several channels are always Gaussian,
 * since they have been stabilised and whitened. */
class NoiseLaw
{
public:
  NoiseLaw() = default;

  /** `floor` stands in for speckle values of zero, which come from rounding. */
  NoiseLaw(NoiseModelEnum model, double floor)
    : m_Model(model)
    , m_Floor(floor)
  {}

  /** Only the Rician law needs it. */
  NoiseLaw
  WithSigma(double sigma) const
  {
    NoiseLaw law = *this;
    law.m_Variance = sigma * sigma;
    return law;
  }

  /** Sigma holds at the level `darkest`, and the variance is twice as high at `doubling` above that. */
  static NoiseLaw
  OfCamera(double darkest, double doubling)
  {
    NoiseLaw law(NoiseModelEnum::Camera, darkest - doubling);
    law.m_Doubling = doubling;
    return law;
  }

  bool
  IsGaussian() const
  {
    return m_Model == NoiseModelEnum::Gaussian;
  }

  /** Calls `work(law)` with a GaussianLaw if that is all this one comes to, and otherwise with this one. */
  template <typename TWork>
  decltype(auto)
  Specialise(int channels, TWork && work) const
  {
    return IsGaussian() && channels == 1 ? work(GaussianLaw()) : work(*this);
  }

  /** These two serve loops over the channels, which a GaussianLaw does away with. */
  static int
  Channels(int count)
  {
    return count;
  }

  template <typename TTermOf>
  static double
  SumOverChannels(const PerChannel & any, TTermOf && termOf)
  {
    return any.Sum(termOf);
  }

  /** What regions average. NaN stays NaN. */
  double
  Statistic(double value) const
  {
    switch (m_Model)
    {
      case NoiseModelEnum::Speckle:
        return std::max(value, m_Floor);
      case NoiseModelEnum::Rician:
        // A squared magnitude of mean m has variance 4 sigma^2 (m - sigma^2), so this one's is sigma^2 times its mean.
        return std::max(value * value - m_Variance, 0.0) / 4;
      case NoiseModelEnum::Camera:
        return std::max(value - m_Floor, 0.0) * m_Doubling;
      default:
        return value;
    }
  }

  /** A scale on which the noise is about sigma everywhere. It serves to measure noise and slopes, never to fit. */
  double
  Stabilised(double value) const
  {
    constexpr double AnscombeOffset = 3.0 / 8;
    switch (m_Model)
    {
      case NoiseModelEnum::Speckle:
        return std::log(std::max(value, m_Floor));
      case NoiseModelEnum::Poisson:
        return 2 * std::sqrt(value + AnscombeOffset);
      case NoiseModelEnum::Camera:
        return 2 * std::sqrt(Statistic(value));
      default:
        return value;
    }
  }

  /** V(mean). */
  double
  RelativeVariance(double mean) const
  {
    return IsGaussian() ? 1.0 : Positive(m_Model == NoiseModelEnum::Speckle ? mean * mean : mean);
  }

  Level
  LevelAt(const PerChannel & mean) const
  {
    return IsGaussian() ? Level{ mean, 0.0 } : Level{ Positive(mean[0]), std::log(Positive(mean[0])) };
  }

  /** One channel's deviance, less a term that is the same for all levels. It takes no logarithm. */
  double
  Misfit(double statistic, const Level & level, int channel) const
  {
    switch (m_Model)
    {
      case NoiseModelEnum::Gaussian:
        return GaussianLaw::Misfit(statistic, level, channel);
      case NoiseModelEnum::Speckle:
        return statistic / level.mean[0] + level.logarithm;
      default:
        return level.mean[0] - statistic * level.logarithm;
    }
  }

  double
  Deviance(double statistic, double mean) const
  {
    if (IsGaussian())
    {
      return GaussianLaw::Deviance(statistic, mean);
    }
    const double ratio = Positive(statistic) / Positive(mean);
    return m_Model == NoiseModelEnum::Speckle ? ratio - 1 - std::log(ratio)
                                              : Positive(mean) * (ratio * std::log(ratio) - ratio + 1);
  }

  /** The deviance added when two regions come to share one level. */
  double
  MergeDeviance(double weight, double mean, double otherWeight, double otherMean) const
  {
    if (IsGaussian())
    {
      return GaussianLaw::MergeDeviance(weight, mean, otherWeight, otherMean);
    }
    const double pooled = mean + otherWeight / (weight + otherWeight) * (otherMean - mean);
    return std::max(weight * Deviance(mean, pooled) + otherWeight * Deviance(otherMean, pooled), 0.0);
  }

private:
  /** A region of zero counts has no logarithm. */
  static double
  Positive(double mean)
  {
    return std::max(mean, 1e-100);
  }

  NoiseModelEnum m_Model{ NoiseModelEnum::Gaussian };
  double         m_Floor{};
  double         m_Variance{};
  double         m_Doubling{};
};
} // namespace itk::icseg

#endif
