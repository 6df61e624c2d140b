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
#ifndef icsegPhantoms_h
#define icsegPhantoms_h

#include "icsegSegmentation.h"

#include <cmath>
#include <numeric>
#include <random>

// Images with a known truth, for the tests and the experiments.
namespace itk::icseg::phantoms
{
constexpr double Pi = 3.14159265358979323846;

/** The standard library's distributions differ between its makers, so these are written out. */
class Random
{
public:
  explicit Random(uint64_t seed)
    : m_Bits(seed)
  {}

  /** In (0, 1). */
  double
  Uniform()
  {
    return (static_cast<double>(m_Bits() >> 11) + 0.5) * 0x1p-53;
  }

  int
  Below(int limit)
  {
    return static_cast<int>(Uniform() * limit);
  }

  /** By the method of Box and Muller. */
  double
  Normal()
  {
    const double radius = std::sqrt(-2 * std::log(Uniform()));
    return radius * std::cos(2 * Pi * Uniform());
  }

  double
  Poisson(double mean)
  {
    int    count = -1;
    double time = 0.0;
    while (time < mean)
    {
      time -= std::log(Uniform());
      ++count;
    }
    return count;
  }

private:
  std::mt19937_64 m_Bits;
};

struct Picture
{
  /** `valueAt` gets each pixel's centre, as a share of the size along each axis. */
  template <typename TValueAt>
  static Picture
  Draw(const Coordinates & size, TValueAt && valueAt)
  {
    Picture    picture{ { size }, {} };
    const auto share = [&size](const Coordinates & pixel, int axis) {
      return (static_cast<double>(pixel[axis]) + 0.5) / static_cast<double>(size[axis]);
    };
    picture.grid.Whole().ForEachPixel([&](const Coordinates & pixel) {
      picture.values.push_back(valueAt(share(pixel, 0), share(pixel, 1), share(pixel, 2)));
    });
    return picture;
  }

  template <typename TChange>
  Picture
  Map(TChange && change) const
  {
    Picture result = *this;
    for (double & value : result.values)
    {
      value = change(value);
    }
    return result;
  }

  double
  Deviation() const
  {
    const auto   count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    return std::sqrt(
      std::accumulate(values.begin(),
                      values.end(),
                      0.0,
                      [mean](double sum, double value) { return sum + (value - mean) * (value - mean); }) /
      count);
  }

  /** The paper's definition: sigma is the picture's deviation over the signal-to-noise ratio. */
  Picture
  Noisy(double snr, Random & random) const
  {
    return Map([&, sigma = Deviation() / snr](double value) { return value + sigma * random.Normal(); });
  }

  Grid                grid;
  std::vector<double> values;
};

/** A blur with a standard deviation of one pixel: (1 2 1) / 4, twice along each axis. */
inline Picture
Blurred(Picture picture)
{
  const Coordinates & size = picture.grid.size;
  for (int round = 0; round < 6; ++round)
  {
    const int                 axis = round / 2;
    const int64_t             stride = axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
    const std::vector<double> old = picture.values;
    for (int64_t pixel = 0; pixel < static_cast<int64_t>(old.size()); ++pixel)
    {
      const int64_t place = pixel / stride % size[axis];
      picture.values[pixel] = (old[place > 0 ? pixel - stride : pixel] + 2 * old[pixel] +
                               old[place + 1 < size[axis] ? pixel + stride : pixel]) /
                              4;
    }
  }
  return picture;
}

/** Five regions, in 2D or 3D: a background, a wavy blob with a core, an ellipse and a tilted bar. */
inline Picture
Garden(const Coordinates & size)
{
  return Picture::Draw(size, [](double x, double y, double z) {
    const double blob = std::hypot(x - 0.34, y - 0.36, z - 0.5);
    if (blob < 0.25 + 0.04 * std::sin(5 * std::atan2(y - 0.36, x - 0.34)))
    {
      return blob < 0.12 ? 1.0 : 7.0;
    }
    if (std::hypot((x - 0.82) / 0.11, (y - 0.35) / 0.25, (z - 0.5) / 0.35) < 1)
    {
      return 0.0;
    }
    return std::abs(y - 0.82 + 0.15 * (x - 0.5)) < 0.07 && std::abs(x - 0.5) < 0.35 && std::abs(z - 0.5) < 0.3 ? 8.0
                                                                                                               : 4.0;
  });
}

/** Six regions: a background and five rings, each off centre. */
inline Picture
Rings(const Coordinates & size)
{
  return Picture::Draw(size, [](double x, double y, double z) {
    constexpr std::array<double, 6> Levels{ 2, 5, 1, 4, 0, 6 };
    size_t                          depth = 0;
    for (const double radius : { 0.45, 0.36, 0.27, 0.18, 0.09 })
    {
      depth += std::hypot(x - 0.59 + 0.2 * radius, y - 0.5, z - 0.5) < radius;
    }
    return Levels[depth];
  });
}

/** Eight regions: a background, a hub and six bent blades. */
inline Picture
Pinwheel(const Coordinates & size)
{
  return Picture::Draw(size, [](double x, double y, double /*z*/) {
    constexpr std::array<double, 6> Blades{ 6, 0, 7, 1, 8, 0.5 };
    const double                    radius = std::hypot(x - 0.5, y - 0.5);
    const double                    turns = (std::atan2(y - 0.5, x - 0.5) + 3 * radius) / (2 * Pi) + 1;
    return radius > 0.43 ? 3.5 : radius < 0.12 ? 4.0 : Blades[static_cast<size_t>(6 * turns) % 6];
  });
}

inline Segmentation
Apply(Task               task,
      const Picture &    image,
      const Parameters & parameters = {},
      const Picture *    labels = nullptr,
      const Executor &   executor = {})
{
  MemorySource imageSource(image.values.data(), image.grid);
  MemorySource labelSource(labels == nullptr ? nullptr : labels->values.data(), image.grid);
  return Run(
    task, { image.grid, &imageSource, nullptr, labels == nullptr ? nullptr : &labelSource }, parameters, executor);
}

inline Parameters
Ideal(CriterionEnum criterion = CriterionEnum::MDL)
{
  Parameters parameters;
  parameters.imageModel = ImageModelEnum::Ideal;
  parameters.criterion = criterion;
  return parameters;
}

inline double
MeanSquaredError(const Segmentation & result, const Picture & truth)
{
  std::vector<double> fitted(truth.values.size());
  result.PaintMeans(truth.grid.Whole(), fitted.data());
  const auto squaredDifference = [](double a, double b) { return (a - b) * (a - b); };
  return std::inner_product(fitted.begin(), fitted.end(), truth.values.begin(), 0.0, std::plus<>(), squaredDifference) /
         static_cast<double>(fitted.size());
}
} // namespace itk::icseg::phantoms

#endif
