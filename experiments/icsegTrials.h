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
#ifndef icsegTrials_h
#define icsegTrials_h

#include "icsegPhantoms.h"

#include <atomic>
#include <thread>

namespace itk::icseg::experiments
{
using namespace phantoms;

constexpr std::array<const char *, 3> CriterionNames{ "MDL", "BIC", "AIC" };

struct Sample
{
  double
  Mean() const
  {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  }

  double
  Variance() const
  {
    return std::pow(Picture{ {}, values }.Deviation(), 2);
  }

  /** The share of the values from `low` to `high`. */
  double
  ShareBetween(double low, double high) const
  {
    const auto count =
      std::count_if(values.begin(), values.end(), [=](double value) { return value >= low && value <= high; });
    return static_cast<double>(count) / static_cast<double>(values.size());
  }

  std::vector<double> values;
};

struct Outcome
{
  Sample regions;
  Sample squaredError;
};

/** Segments the same noisy copies of `truth` under each criterion. Each trial has its own seed, so threads do not
 * matter. */
inline std::array<Outcome, 3>
RunTrials(const Picture & truth, double snr, int trials, uint64_t seed, Parameters parameters)
{
  const Sample           blank{ std::vector<double>(trials) };
  std::array<Outcome, 3> outcomes;
  outcomes.fill({ blank, blank });
  std::atomic<int> next{ 0 };
  RunOnThreads(std::max(std::thread::hardware_concurrency(), 1U), [&](unsigned int) {
    Parameters own = parameters;
    for (int trial = next++; trial < trials; trial = next++)
    {
      Random        random(seed << 20 | static_cast<uint64_t>(trial));
      const Picture image = truth.Noisy(snr, random);
      for (size_t criterion = 0; criterion < outcomes.size(); ++criterion)
      {
        own.criterion = static_cast<CriterionEnum>(criterion);
        const Segmentation result = Apply(Task::Regions, image, own);
        outcomes[criterion].regions.values[trial] = static_cast<double>(result.GetSummary().regions.size());
        outcomes[criterion].squaredError.values[trial] = MeanSquaredError(result, truth);
      }
    }
  });
  return outcomes;
}
} // namespace itk::icseg::experiments

#endif
