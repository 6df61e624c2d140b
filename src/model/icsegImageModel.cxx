#include "model/icsegImageModel.h"

#include "icsegSegmentation.h"
#include "model/icsegVariogram.h"

#include <set>
#include <sstream>

namespace itk::icseg
{
namespace
{
struct ScanConstants
{
  /** A surface is more predictable than a curve, and at ln 3 for each face it erodes thin anatomy. */
  double faceWeightInVolumes;

  /** Sigma comes from pixels this far apart. Beyond 1 it takes in fine texture, which regions should not follow. */
  int lag;
};
constexpr ScanConstants ForRegions{ 0.7, 2 };
constexpr ScanConstants ForClasses{ 0.5, 1 };

void
VerifyValuesFitLaw(const Survey & survey, NoiseModelEnum law)
{
  if (law != NoiseModelEnum::Gaussian && survey.minimum < 0)
  {
    const char *       name = law == NoiseModelEnum::Speckle   ? "Speckle"
                              : law == NoiseModelEnum::Poisson ? "Poisson"
                                                               : "Rician";
    std::ostringstream message;
    message << name << " noise cannot produce negative values, but the image goes down to " << survey.minimum << '.';
    throw Error(message.str());
  }
  if (law == NoiseModelEnum::Poisson && survey.hasFractions)
  {
    throw Error("Poisson noise produces whole counts, but the image has values that are not integers.");
  }
}

double
ChooseScale(const Survey & survey, NoiseModelEnum law)
{
  const double  largest = std::max(-survey.minimum, survey.maximum);
  constexpr int LowestExponent = -1000;
  return law == NoiseModelEnum::Poisson || largest <= 0
           ? 1.0
           : std::ldexp(1.0, -std::max(std::ilogb(largest), LowestExponent));
}

/** Noise leaves lone pixels all over, where drawn shapes have almost none. */
bool
IsFreeOfNoise(const Survey & survey)
{
  const auto       lone = static_cast<double>(survey.lonePixels);
  const auto       uneven = static_cast<double>(survey.unevenPixels);
  constexpr double ShareUnderStrongNoise = 0.4;
  // Noise of less than a grey level leaves most pixels equal, but still more lone ones than a few drawn dots would.
  constexpr double ShareUnderFaintNoise = 0.02;
  constexpr double FewDots = 8;
  constexpr double FewDotsPerPixel = 0.002;
  if (lone > ShareUnderStrongNoise * uneven ||
      lone > std::max({ ShareUnderFaintNoise * uneven, FewDots, FewDotsPerPixel * static_cast<double>(survey.pixels) }))
  {
    return false;
  }

  // A noisy image enlarged by repeating pixels has no lone pixels either, but it keeps changing among many values.
  constexpr size_t ManyValues = 16;
  constexpr double FrequentChanges = 0.24;
  std::set<double> values;
  double           pairs = 0;
  double           changes = 0;
  for (const SampleLine & line : survey.lines)
  {
    for (int index = 1; index < SampleLine::Length; ++index)
    {
      const double difference = std::abs(line.values[index] - line.values[index - 1]);
      pairs += difference >= 0;
      changes += difference > 0;
      if (difference > 0 && values.size() <= ManyValues)
      {
        values.insert(line.values[index]);
      }
    }
  }
  return values.size() <= ManyValues || changes < FrequentChanges * pairs;
}

/** Faces count in proportion to their area. */
std::array<double, NumberOfAxes>
FaceWeights(const Grid & grid, double mean)
{
  std::array<double, NumberOfAxes> weights{};
  double                           sum = 0.0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    weights[axis] = grid.size[axis] > 1 ? 1 / grid.spacing[axis] : 0.0;
    sum += weights[axis];
  }
  for (double & weight : weights)
  {
    weight = weight > 0 ? weight / sum * grid.Dimension() * mean : 0.0;
  }
  return weights;
}

/** The correlation between neighbours that the rise of the variogram from lag 1 to lag 2 would mean. If correlation
 * falls off as a Gaussian, that rise is a factor of 1 + r + r^2 + r^3. */
double
CorrelationFromRise(double rise)
{
  constexpr double Step = 0.005;
  constexpr double Highest = 0.95;
  double           r = 0.0;
  while (r < Highest && 1 + r * (1 + r * (1 + r)) < rise)
  {
    r += Step;
  }
  return r;
}

/** The correlation of noise between neighbours. Noise's differences level off with distance, while anatomy's keep
 * growing, so the far trend of the variogram, followed back, gives the variance that is noise. */
double
NoiseCorrelation(const Variogram & variogram, int axis)
{
  const auto   variance = [&](int lag) { return std::pow(variogram.Sigma(lag, axis), 2); };
  const double adjacent = variance(1);
  if (adjacent == 0)
  {
    return 0.0;
  }
  const double atMost = CorrelationFromRise(variance(2) / adjacent);

  const auto plateauFrom = [&](int lag) {
    // Anatomy's variogram is steeper near lag 0 than far out.
    constexpr double TrendFactor = 2.0;
    const double     far = variance(lag);
    const double     twiceAsFar = variance(2 * lag);
    return twiceAsFar > 0 ? far - TrendFactor * std::max(twiceAsFar - far, 0.0) : 0.0;
  };
  // Fine anatomy also levels off in the end, so look further only for noise too smooth to have done so by lag 4.
  constexpr double Smooth = 0.7;
  const double     plateau = std::max({ plateauFrom(4), atMost > Smooth ? plateauFrom(6) : 0.0, adjacent });
  // The steep trend errs low, so it only has to come close to confirm the more precise figure from the rise.
  constexpr double Leeway = 1.1;
  const double     correlation = std::min(Leeway * (1 - adjacent / plateau), atMost);

  constexpr double SamplingError = 0.1;
  return correlation > SamplingError ? correlation : 0.0;
}

/** How much the variance of a long average exceeds that of white noise, if correlation falls off as a Gaussian. */
double
LongRunFactor(double correlation)
{
  double factor = 1.0;
  for (int lag = 1; lag < SampleLine::Length; ++lag)
  {
    factor += 2 * std::pow(correlation, lag * lag);
  }
  return factor;
}

void
Stabilise(std::vector<SampleLine> & lines, const ImageModel & model)
{
  for (SampleLine & line : lines)
  {
    for (double & value : line.values)
    {
      value = model.law.Stabilised(value * model.scale);
    }
  }
}

double
Median(const std::vector<SampleLine> & lines)
{
  std::vector<double> values;
  for (const SampleLine & line : lines)
  {
    if (const double value = line.values[SampleLine::Length / 2]; !std::isnan(value))
    {
      values.push_back(value);
    }
  }
  if (values.empty())
  {
    return 0.0;
  }
  const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/** Measures sigma at `lag`, unless it was given, and under the scan model the correlation too. */
void
MeasureNoise(ImageModel &            model,
             std::vector<SampleLine> lines,
             const Grid &            grid,
             const Parameters &      parameters,
             int                     lag)
{
  Stabilise(lines, model);
  model.typicalValue = Median(lines);
  const Variogram variogram(std::move(lines));

  const bool isScan = parameters.imageModel == ImageModelEnum::Scan;
  double     correlationAtLag = 0.0;
  for (int axis = 0; isScan && axis < NumberOfAxes; ++axis)
  {
    // Only patches a few pixels wide can be mistaken for regions, and they feel about the root of the full factor.
    model.correlation[axis] = NoiseCorrelation(variogram, axis);
    model.correlationFactor *= std::sqrt(LongRunFactor(model.correlation[axis]));
    correlationAtLag += std::pow(model.correlation[axis], lag * lag) / grid.Dimension();
  }
  if (model.sigma > 0)
  {
    return;
  }

  const double roundingNoise = variogram.Quantum() / std::sqrt(12.0);
  model.sigma = std::max({ variogram.Sigma(lag) / std::sqrt(1 - correlationAtLag), variogram.Sigma(1), roundingNoise });
  if (parameters.noiseModel == NoiseModelEnum::Poisson)
  {
    // Counts fix their own variance. A scanner's gain can only add to it.
    model.sigma = isScan ? std::max(model.sigma, 1.0) : 1.0;
  }
  model.sigmaIsFixed = model.sigma > 0 && (isScan || !model.law.IsGaussian());
}
} // namespace

ImageModel
ChooseImageModel(Survey survey, const Grid & grid, const Parameters & parameters, bool forClasses)
{
  const NoiseModelEnum law = parameters.noiseModel;
  VerifyValuesFitLaw(survey, law);
  const bool            isScan = parameters.imageModel == ImageModelEnum::Scan;
  const ScanConstants & constants = forClasses ? ForClasses : ForRegions;

  ImageModel model;
  model.scale = ChooseScale(survey, law);
  const double floor = std::min(survey.smallestPositive * model.scale, 1.0) / 2;
  model.law = NoiseLaw(law, floor, 0.0);
  model.sigmaScale = law == NoiseModelEnum::Speckle ? 1.0 : model.scale;
  model.sigma = parameters.noiseStandardDeviation * model.sigmaScale;
  model.sigmaIsFixed = model.sigma > 0;
  if (isScan)
  {
    model.meanFaceWeight = grid.Dimension() == 3 ? constants.faceWeightInVolumes : 1.0;
    model.faceWeight = FaceWeights(grid, model.meanFaceWeight);
  }
  if (!IsFreeOfNoise(survey))
  {
    MeasureNoise(model, std::move(survey.lines), grid, parameters, isScan ? constants.lag : 1);
    // A given number of classes leaves no spare level for ramps to take, and full weights classify them better.
    model.weighsSlopes = isScan && model.sigma > 0 && !(forClasses && parameters.numberOfClasses > 0);
  }
  // The square of sigma has to be representable.
  model.sigma = model.sigma > 0 ? std::clamp(model.sigma, 1e-100, 1e100) : 0.0;
  model.law = NoiseLaw(law, floor, model.sigma * model.sigma);
  return model;
}
} // namespace itk::icseg
