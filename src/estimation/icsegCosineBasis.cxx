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
#include "estimation/icsegCosineBasis.h"

namespace itk::icseg
{
CosineBasis::CosineBasis(const Coordinates & cells, const Coordinates & terms)
  : m_Cells(cells)
  , m_Terms(terms)
{
  // Rounding to single precision hides the last digit, in which libraries differ.
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto count = static_cast<double>(cells[axis]);
    for (int64_t term = 0; term < terms[axis]; ++term)
    {
      const double pace = std::acos(-1.0) * static_cast<double>(term) / count;
      m_Steepness[axis].push_back(static_cast<float>(2 - 2 * std::cos(pace)));
      for (int64_t cell = 0; cell < cells[axis]; ++cell)
      {
        const double cosine = std::cos(pace * (static_cast<double>(cell) + 0.5));
        m_Cosines[axis].push_back(
          static_cast<float>(std::abs(cosine) < 1e-9 ? 0.0 : std::sqrt((term == 0 ? 1 : 2) / count) * cosine));
      }
    }
  }
}

Field
CosineBasis::Analysed(Field field) const
{
  for (int axis = NumberOfAxes; axis-- > 0;)
  {
    field = AlongAxis(field, axis, true);
  }
  return field;
}

Field
CosineBasis::Synthesised(Field coefficients) const
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    coefficients = AlongAxis(coefficients, axis, false);
  }
  return coefficients;
}

Field
CosineBasis::AlongAxis(const Field & field, int axis, bool toTerms) const
{
  Grid grid = field.grid;
  grid.size[axis] = (toTerms ? m_Terms : m_Cells)[axis];
  Field         result(grid);
  const int64_t stride = field.Stride(axis);
  const int64_t count = field.grid.size[axis];
  float *       sums = result.values.data();
  for (size_t first = 0; first < field.size(); first += count * stride)
  {
    for (int64_t to = 0; to < grid.size[axis]; ++to, sums += stride)
    {
      for (int64_t from = 0; from < count; ++from)
      {
        const float   cosine = m_Cosines[axis][toTerms ? to * count + from : from * grid.size[axis] + to];
        const float * terms = &field[first + from * stride];
        std::transform(
          terms, terms + stride, sums, sums, [cosine](float term, float sum) { return sum + cosine * term; });
      }
    }
  }
  return result;
}
} // namespace itk::icseg
