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
#ifndef icsegBiasField_h
#define icsegBiasField_h

#include "icsegExecutor.h"
#include "model/icsegSurvey.h"

#include <optional>

namespace itk::icseg
{
/** A smooth gain: the exponential of a polynomial of the position. */
struct BiasField
{
  static constexpr int HighestDegree = 4;
  using Powers = std::array<int, NumberOfAxes>;

  /** The exponents of each term, by rising degree. */
  static const std::vector<Powers> &
  Terms();

  static int
  NumberOfTerms(int degree)
  {
    return (degree + 1) * (degree + 2) * (degree + 3) / 6;
  }

  bool
  Exists() const
  {
    return degree > 0;
  }

  /** The polynomial's variable along an axis. */
  double
  Variable(int axis, int64_t index) const
  {
    return (static_cast<double>(index) - centre[axis]) * perPixel[axis];
  }

  /** The gains of a row of pixels. */
  void
  Row(const Coordinates & start, int64_t length, double * gains) const;

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(degree, centre, perPixel, coefficients, lowest, highest);
  }

  int                              degree{};
  std::array<double, NumberOfAxes> centre{};
  std::array<double, NumberOfAxes> perPixel{};
  std::vector<double>              coefficients;
  double lowest{}; ///< The polynomial is held within these, since it runs wild beyond the data.
  double highest{};
};

/** The first with more negative values than noise explains. A gain cannot explain it. */
std::optional<int>
SignedChannelOf(const std::vector<SamplePoint> & points);

/** A field for each channel, fitted together with `classes` levels, or with as many as suit the sample if that is 0.
 * Each has a mean of 1 over the sample. The result is empty if the sample is too small. */
std::vector<BiasField>
FitBiasFields(const std::vector<SamplePoint> & points,
              const Grid &                     grid,
              unsigned int                     classes,
              const Executor &                 executor);
} // namespace itk::icseg

#endif
