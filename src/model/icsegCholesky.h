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
#ifndef icsegCholesky_h
#define icsegCholesky_h

#include <cmath>
#include <vector>

namespace itk::icseg
{
/** The factor L of a small symmetric matrix A = L L', for solving and for whitening. */
class Cholesky
{
public:
  /** Only the lower triangle is read, row by row. A variable is dropped if those before it leave less than the share
   * `tolerance` of its diagonal entry unexplained. */
  Cholesky(std::vector<double> matrix, int size, double tolerance = 1e-12)
    : m_Size(size)
    , m_Factor(std::move(matrix))
  {
    for (int row = 0; row < size; ++row)
    {
      for (int column = 0; column <= row; ++column)
      {
        double rest = At(row, column);
        for (int earlier = 0; earlier < column; ++earlier)
        {
          rest -= At(row, earlier) * At(column, earlier);
        }
        if (column < row)
        {
          At(row, column) = Keeps(column) ? rest / At(column, column) : 0.0;
        }
        else
        {
          At(row, row) = rest > tolerance * At(row, row) ? std::sqrt(rest) : 0.0;
        }
      }
    }
  }

  bool
  Keeps(int variable) const
  {
    return At(variable, variable) > 0;
  }

  /** Solves L x = b in place. If A is the covariance of b, that of x is the identity. Dropped variables become 0. */
  void
  Whiten(double * vector) const
  {
    for (int row = 0; row < m_Size; ++row)
    {
      for (int column = 0; column < row; ++column)
      {
        vector[row] -= At(row, column) * vector[column];
      }
      vector[row] = Keeps(row) ? vector[row] / At(row, row) : 0.0;
    }
  }

  /** Solves A x = b in place. */
  void
  Solve(double * vector) const
  {
    Whiten(vector);
    for (int row = m_Size - 1; row >= 0; --row)
    {
      for (int later = row + 1; later < m_Size; ++later)
      {
        vector[row] -= At(later, row) * vector[later];
      }
      vector[row] = Keeps(row) ? vector[row] / At(row, row) : 0.0;
    }
  }

private:
  double &
  At(int row, int column)
  {
    return m_Factor[row * m_Size + column];
  }
  double
  At(int row, int column) const
  {
    return m_Factor[row * m_Size + column];
  }

  int                 m_Size;
  std::vector<double> m_Factor;
};
} // namespace itk::icseg

#endif
