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
#include "network/icsegConvolution.h"

#include "support/icsegVectorised.h"

#include <cstring>

namespace itk::icseg
{

namespace
{
// So many sums fit the processor's registers.
constexpr int CellsAtOnce = 16;
constexpr int OutputsAtOnce = 4;

// Left to itself, GCC vectorises across the outputs, which is ten times as slow.
#ifdef __GNUC__
using Lanes = float __attribute__((vector_size(8 * sizeof(float))));
#else
using Lanes = float;
#endif
constexpr size_t LanesAtOnce = CellsAtOnce * sizeof(float) / sizeof(Lanes);

struct Term
{
  int64_t                          offset;
  std::array<float, OutputsAtOnce> weights;
};

/** The part of a layer that makes a few of its outputs. */
struct Kernel
{
  std::vector<Term>                terms;
  std::array<float, OutputsAtOnce> biases;
};

/** Each sum takes its terms in one order, however many are computed at once. */
ICSEG_VECTORISED void
Apply(const Kernel & kernel, const float * input, float least, int outputs, int64_t stride, float * __restrict output)
{
  Lanes sums[OutputsAtOnce][LanesAtOnce]{};
  for (const Term & term : kernel.terms)
  {
    for (size_t part = 0; part < LanesAtOnce; ++part)
    {
      Lanes values;
      std::memcpy(&values, input + term.offset + part * CellsAtOnce / LanesAtOnce, sizeof(values));
      for (int channel = 0; channel < OutputsAtOnce; ++channel)
      {
        sums[channel][part] += term.weights[channel] * values;
      }
    }
  }
  for (int channel = 0; channel < outputs; ++channel)
  {
    for (size_t part = 0; part < LanesAtOnce; ++part)
    {
      Lanes values = sums[channel][part] + kernel.biases[channel];
      values = values > least ? values : least;
      std::memcpy(output + channel * stride + part * CellsAtOnce / LanesAtOnce, &values, sizeof(values));
    }
  }
}
} // namespace

FeatureMaps::FeatureMaps(int dimension, const Coordinates & size, int channels)
  : m_Dimension(dimension)
  , m_Size(size)
  , m_Channels(channels)
  , m_RowStride(size[0] + 1)
  , m_SliceStride(m_RowStride * (size[1] + 1))
  , m_Lead((dimension == NumberOfAxes ? m_SliceStride : 0) + m_RowStride + CellsAtOnce)
  , m_ChannelStride(m_SliceStride * size[2] + m_Lead)
  , m_Values(m_ChannelStride * channels + m_Lead)
{}

void
FeatureMaps::SetChannel(int channel, const Field & field)
{
  const Box whole{ {}, m_Size };
  whole.ForEachRow([&](const Coordinates & start) {
    std::copy_n(&field[whole.Offset(start)], m_Size[0], &m_Values[Offset(channel, start)]);
  });
}

Field
FeatureMaps::Channel(int channel, const Grid & grid) const
{
  Field   field(grid);
  float * next = field.values.data();
  Box{ {}, m_Size }.ForEachRow(
    [&](const Coordinates & start) { next = std::copy_n(&m_Values[Offset(channel, start)], m_Size[0], next); });
  return field;
}

FeatureMaps
FeatureMaps::Convolved(int reach, int outputs, bool rectifies, const int16_t *& weights) const
{
  std::vector<Term> terms;
  Box::OfRun({}, 1)
    .Padded({ reach, reach, m_Dimension == NumberOfAxes ? reach : 0 })
    .ForEachPixel([&](const Coordinates & step) {
      for (int channel = 0; channel < m_Channels; ++channel)
      {
        terms.push_back({ Offset(channel, step), {} });
      }
    });
  std::vector<Kernel> kernels((outputs + OutputsAtOnce - 1) / OutputsAtOnce, { terms, {} });
  for (int output = 0; output < outputs; ++output)
  {
    for (Term & term : kernels[output / OutputsAtOnce].terms)
    {
      term.weights[output % OutputsAtOnce] = WeightUnit * static_cast<float>(*weights++);
    }
  }
  for (int output = 0; output < outputs; ++output)
  {
    kernels[output / OutputsAtOnce].biases[output % OutputsAtOnce] = WeightUnit * static_cast<float>(*weights++);
  }

  FeatureMaps result(m_Dimension, m_Size, outputs);
  for (int64_t cell = 0; cell < m_SliceStride * m_Size[2]; cell += CellsAtOnce)
  {
    for (int first = 0; first < outputs; first += OutputsAtOnce)
    {
      Apply(kernels[first / OutputsAtOnce],
            &m_Values[cell],
            rectifies ? 0.0F : -INFINITY,
            std::min(outputs - first, OutputsAtOnce),
            m_ChannelStride,
            &result.m_Values[Offset(first, {}) + cell]);
    }
  }
  result.ClearSurroundings();
  return result;
}

void
FeatureMaps::ClearSurroundings()
{
  auto end = m_Values.begin();
  ForEachRow([&](int channel, const Coordinates & start) {
    const auto begin = m_Values.begin() + Offset(channel, start);
    std::fill(end, begin, 0.0F);
    end = begin + m_Size[0];
  });
  std::fill(end, m_Values.end(), 0.0F);
}

FeatureMaps
FeatureMaps::Halved() const
{
  FeatureMaps coarse(m_Dimension, { (m_Size[0] + 1) / 2, (m_Size[1] + 1) / 2, (m_Size[2] + 1) / 2 }, m_Channels);
  ForEachRow([&](int channel, const Coordinates & start) {
    const float * row = &m_Values[Offset(channel, start)];
    float *       greatest = &coarse.m_Values[coarse.Offset(channel, { 0, start[1] / 2, start[2] / 2 })];
    for (int64_t x = 0; x < coarse.m_Size[0]; ++x)
    {
      greatest[x] = std::max({ greatest[x], row[2 * x], row[2 * x + 1] });
    }
  });
  return coarse;
}

void
FeatureMaps::AddDoubled(const FeatureMaps & coarse)
{
  ForEachRow([&](int channel, const Coordinates & start) {
    float *       row = &m_Values[Offset(channel, start)];
    const float * terms = &coarse.m_Values[coarse.Offset(channel, { 0, start[1] / 2, start[2] / 2 })];
    for (int64_t x = 0; x < m_Size[0]; ++x)
    {
      row[x] += terms[x / 2];
    }
  });
}

} // namespace itk::icseg
