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
#include "arrays/icsegFilters.h"
#include "arrays/icsegPooling.h"
#include "estimation/icsegShading.h"

namespace itk::icseg
{
std::optional<Shading>
FitGainOfClasses(const std::vector<SamplePoint> & points,
                 unsigned int                     classes,
                 const Grid &                     grid,
                 const Executor &                 executor)
{
  constexpr unsigned int       Few = 3;
  const std::vector<BiasField> fields = SignedChannelOf(points)
                                          ? std::vector<BiasField>()
                                          : FitBiasFields(points, grid, classes > 0 ? classes : Few, executor);
  if (fields.empty() || !fields.front().Exists())
  {
    return std::nullopt;
  }
  const BiasField & field = fields.front();
  const auto        gainAt = [&](const Coordinates & pixel) {
    double gain = 0.0;
    field.Row(pixel, 1, &gain);
    return static_cast<float>(gain);
  };

  // Tissues themselves differ from place to place by about this much.
  constexpr float    Notable = 1.1F;
  std::vector<float> gains(points.size());
  std::transform(
    points.begin(), points.end(), gains.begin(), [&](const SamplePoint & point) { return gainAt(point.position); });
  if (QuantileOf(gains, 0.95) < Notable * QuantileOf(gains, 0.05))
  {
    return std::nullopt;
  }

  // With an odd number of pixels, a cell has one in its middle.
  constexpr int64_t CellsAlong = 32;
  const auto        factor = [&](int axis) { return grid.size[axis] / CellsAlong | 1; };
  const Pooling     pooling = Pooling::Covering(grid.Whole(), { factor(0), factor(1), factor(2) });
  CoarseField       inverse{ pooling.Cells({}).size, pooling.factors, {} };
  pooling.Cells({}).Whole().ForEachPixel([&](const Coordinates & cell) {
    const auto middle = [&](int axis) { return static_cast<int64_t>(pooling.PixelAt(axis, cell[axis])); };
    inverse.values.push_back(1 / gainAt({ middle(0), middle(1), middle(2) }));
  });
  const double width = 2 * grid.spacing[0] / field.perPixel[0];
  return Shading{ { std::move(inverse), true },
                  width / field.degree,
                  BiasField::NumberOfTerms(field.degree) * std::log(points.size()) / 2 };
}
} // namespace itk::icseg
