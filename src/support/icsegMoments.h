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
#ifndef icsegMoments_h
#define icsegMoments_h

#include "icsegGeometry.h"

#include <cmath>

namespace itk::icseg
{

/** The number, mean and scatter of some pixels' positions. The scatter is about the mean, so it cannot cancel. */
struct Moments
{
  /** The axes of each entry of a symmetric matrix. */
  static constexpr std::array<std::array<int, 2>, 6> Entries{
    { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 }, { 0, 2 }, { 1, 2 } }
  };
  using Matrix = std::array<double, Entries.size()>;

  void
  Merge(const Moments & other)
  {
    if (other.count == 0)
    {
      return;
    }
    const double share = other.count / (count + other.count);
    const Point  step{ other.mean[0] - mean[0], other.mean[1] - mean[1], other.mean[2] - mean[2] };
    for (size_t entry = 0; entry < Entries.size(); ++entry)
    {
      scatter[entry] += other.scatter[entry] + count * share * step[Entries[entry][0]] * step[Entries[entry][1]];
    }
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      mean[axis] += share * step[axis];
    }
    count += other.count;
  }

  /** Of the solid that the pixels fill, if they have these sides. */
  Matrix
  Covariance(const Point & spacing) const
  {
    Matrix       covariance{};
    const double share = 1 / count;
    for (size_t entry = 0; entry < Entries.size(); ++entry)
    {
      const auto [row, column] = Entries[entry];
      covariance[entry] = (scatter[entry] * share + (row == column ? 1.0 / 12 : 0.0)) * spacing[row] * spacing[column];
    }
    return covariance;
  }

  static double
  Determinant(const Matrix & m)
  {
    return m[0] * (m[1] * m[2] - m[5] * m[5]) - m[3] * (m[3] * m[2] - m[5] * m[4]) + m[4] * (m[3] * m[5] - m[1] * m[4]);
  }

  /** The product of a vector, the matrix and the vector again. */
  static double
  Along(const Matrix & m, const Point & v)
  {
    return v[0] * (m[0] * v[0] + 2 * m[3] * v[1]) + v[1] * (m[1] * v[1] + 2 * m[5] * v[2]) +
           v[2] * (m[2] * v[2] + 2 * m[4] * v[0]);
  }

  double count{};
  Point  mean{};
  Matrix scatter{};
};

/** Adds up runs of pixels exactly, and without a division. They should lie within some thousands of pixels of (0, 0,
 * 0). */
class MomentSums
{
public:
  void
  AddRun(const Coordinates & start, int64_t length)
  {
    const auto [x, y, z] = start;
    const int64_t offsets = length * (length - 1) / 2;
    const int64_t alongRun = length * x + offsets;
    m_Count += length;
    m_Sums[0] += alongRun;
    m_Sums[1] += length * y;
    m_Sums[2] += length * z;
    m_Products[0] += x * (alongRun + offsets) + offsets * (2 * length - 1) / 3;
    m_Products[1] += length * y * y;
    m_Products[2] += length * z * z;
    m_Products[3] += alongRun * y;
    m_Products[4] += alongRun * z;
    m_Products[5] += length * y * z;
  }

  /** `origin` is added to each position. */
  Moments
  About(const Coordinates & origin) const
  {
    Moments    moments{ static_cast<double>(m_Count), {}, {} };
    const auto mean = [&](int axis) { return static_cast<double>(m_Sums[axis]) / std::max(moments.count, 1.0); };
    for (size_t entry = 0; entry < m_Products.size(); ++entry)
    {
      const auto [row, column] = Moments::Entries[entry];
      moments.scatter[entry] = static_cast<double>(m_Products[entry]) - mean(row) * static_cast<double>(m_Sums[column]);
    }
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      moments.mean[axis] = static_cast<double>(origin[axis]) + mean(axis);
    }
    return moments;
  }

private:
  int64_t                m_Count{};
  Coordinates            m_Sums{};
  std::array<int64_t, 6> m_Products{};
};

} // namespace itk::icseg

#endif
