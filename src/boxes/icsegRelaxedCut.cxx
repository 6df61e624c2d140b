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
#include "boxes/icsegRelaxedCut.h"

#include "support/icsegVectorised.h"

#include <cmath>

namespace itk::icseg
{

namespace
{
using Strides = std::array<int64_t, NumberOfAxes>;
using Scales = std::array<float, NumberOfAxes>;

/** Flows follow the gradient of the shares, up to each cell's weight. */
ICSEG_VECTORISED void
Flow(const float * __restrict leads,
     const float * __restrict weights,
     Strides strides,
     Scales  scales,
     int64_t count,
     float * __restrict xs,
     float * __restrict ys,
     float * __restrict zs)
{
  constexpr float Tiny = 1e-12F;
  for (int64_t cell = 0; cell < count; ++cell)
  {
    const float x = xs[cell] + scales[0] * (leads[cell + strides[0]] - leads[cell]);
    const float y = ys[cell] + scales[1] * (leads[cell + strides[1]] - leads[cell]);
    const float z = zs[cell] + scales[2] * (leads[cell + strides[2]] - leads[cell]);
    const float excess = weights[cell] / std::sqrt(x * x + y * y + z * z + Tiny);
    const float share = excess < 1 ? excess : 1.0F;
    xs[cell] = x * share;
    ys[cell] = y * share;
    zs[cell] = z * share;
  }
}

ICSEG_VECTORISED void
Settle(const float * __restrict xs,
       const float * __restrict ys,
       const float * __restrict zs,
       const float * __restrict costs,
       Strides strides,
       Scales  scales,
       float   step,
       int64_t first,
       int64_t end,
       float * __restrict shares,
       float * __restrict leads)
{
  for (int64_t cell = first; cell < end; ++cell)
  {
    const float inflow = scales[0] * (xs[cell] - xs[cell - strides[0]]) +
                         scales[1] * (ys[cell] - ys[cell - strides[1]]) +
                         scales[2] * (zs[cell] - zs[cell - strides[2]]);
    const float moved = shares[cell] + inflow - step * costs[cell];
    const float positive = moved > 0 ? moved : 0.0F;
    const float share = positive < 1 ? positive : 1.0F;
    leads[cell] = 2 * share - shares[cell];
    shares[cell] = share;
  }
}
} // namespace

RelaxedCut::RelaxedCut(Field start, const Field & weights, double cellSide)
  : m_Weights(weights)
  , m_Shares(std::move(start))
  , m_Leads(m_Shares.values)
{
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    m_Flows[axis].resize(m_Shares.size());
    if (m_Shares.grid.size[axis] > 1)
    {
      m_Strides[axis] = m_Shares.Stride(axis);
      m_Scales[axis] = static_cast<float>(cellSide / m_Shares.grid.spacing[axis]);
    }
  }
}

void
RelaxedCut::Improve(const Field & costs, int iterations)
{
  // The longest step for which the method converges.
  const float step =
    0.5F / std::sqrt(m_Scales[0] * m_Scales[0] + m_Scales[1] * m_Scales[1] + m_Scales[2] * m_Scales[2]);
  const Scales  scales{ step * m_Scales[0], step * m_Scales[1], step * m_Scales[2] };
  const int64_t rim = *std::max_element(m_Strides.begin(), m_Strides.end());
  const auto    end = static_cast<int64_t>(m_Shares.size()) - rim;
  auto & [xs, ys, zs] = m_Flows;
  for (int iteration = 0; iteration < iterations; ++iteration)
  {
    Flow(m_Leads.data(), m_Weights.values.data(), m_Strides, scales, end, xs.data(), ys.data(), zs.data());
    Settle(xs.data(),
           ys.data(),
           zs.data(),
           costs.values.data(),
           m_Strides,
           scales,
           step,
           rim,
           end,
           m_Shares.values.data(),
           m_Leads.data());
  }
}

double
RelaxedCut::OutlineOf(const Field & shares) const
{
  double area = 0.0;
  for (size_t cell = 0; cell + *std::max_element(m_Strides.begin(), m_Strides.end()) < shares.size(); ++cell)
  {
    float square = 0.0F;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      const float slope = m_Scales[axis] * (shares[cell + m_Strides[axis]] - shares[cell]);
      square += slope * slope;
    }
    area += m_Weights[cell] * std::sqrt(square);
  }
  return area;
}

} // namespace itk::icseg
