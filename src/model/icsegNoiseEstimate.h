#ifndef icsegNoiseEstimate_h
#define icsegNoiseEstimate_h

#include "icsegExecutor.h"
#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Noise leaves lone pixels all over, where drawn shapes have almost none. */
bool
IsFreeOfNoise(const Survey & survey);

struct NoiseEstimate
{
  double                           sigma{};
  double                           correlationFactor{ 1.0 };
  std::array<double, NumberOfAxes> correlation{};
  double                           typicalValue{};
};

/** Measures the first channel of stabilised lines: sigma at `lag`, and the correlation if it `isCorrelated`. */
NoiseEstimate
EstimateNoise(std::vector<SampleLine> lines,
              int                     dimension,
              int                     lag,
              bool                    isCorrelated,
              bool                    hasEvenLevels,
              const Executor &        executor);
} // namespace itk::icseg

#endif
