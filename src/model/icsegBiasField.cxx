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
#include "model/icsegBiasField.h"

#include <cmath>

namespace itk::icseg
{
const std::vector<BiasField::Powers> &
BiasField::Terms()
{
  static const std::vector<Powers> terms = [] {
    std::vector<Powers> all;
    for (int degree = 0; degree <= HighestDegree; ++degree)
    {
      for (int z = 0; z <= degree; ++z)
      {
        for (int y = 0; y + z <= degree; ++y)
        {
          all.push_back({ degree - y - z, y, z });
        }
      }
    }
    return all;
  }();
  return terms;
}

void
BiasField::Row(const Coordinates & start, int64_t length, double * gains) const
{
  if (!Exists())
  {
    std::fill_n(gains, length, 1.0);
    return;
  }
  std::array<double, HighestDegree + 1> y{ 1.0 };
  std::array<double, HighestDegree + 1> z{ 1.0 };
  for (int power = 1; power <= HighestDegree; ++power)
  {
    y[power] = y[power - 1] * Variable(1, start[1]);
    z[power] = z[power - 1] * Variable(2, start[2]);
  }
  std::array<double, HighestDegree + 1> alongRow{};
  const std::vector<Powers> &           terms = Terms();
  for (size_t term = 0; term < coefficients.size(); ++term)
  {
    alongRow[terms[term][0]] += coefficients[term] * y[terms[term][1]] * z[terms[term][2]];
  }
  const double first = Variable(0, 0);
  for (int offset = 0; offset < static_cast<int>(length); ++offset)
  {
    const double x = first + (static_cast<double>(start[0]) + offset) * perPixel[0];
    const double sum = alongRow[0] + x * (alongRow[1] + x * (alongRow[2] + x * (alongRow[3] + x * alongRow[4])));
    // The exponential, by its series at an eighth of the argument. Unlike the library's, this vectorises, and rounds
    // alike on every processor.
    const double t = std::min(std::max(sum, lowest), highest) / 8;
    double       gain = 1 + t * (1 + t * (1.0 / 2 + t * (1.0 / 6 + t * (1.0 / 24 + t * (1.0 / 120)))));
    gain *= gain;
    gain *= gain;
    gains[offset] = gain * gain;
  }
}
} // namespace itk::icseg
