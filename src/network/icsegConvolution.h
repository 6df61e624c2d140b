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
#ifndef icsegConvolution_h
#define icsegConvolution_h

#include "arrays/icsegArray.h"

namespace itk::icseg
{

/** Several channels on one grid, with zeros around them, so that a convolution needs no test for the border. */
class FeatureMaps
{
public:
  /** In two dimensions, the size is 1 along the last axis. */
  FeatureMaps(int dimension, const Coordinates & size, int channels);

  /** `field` has as many cells, in the same order. */
  void
  SetChannel(int channel, const Field & field);

  Field
  Channel(int channel, const Grid & grid) const;

  /** With a kernel that reaches 0 or 1 cell along each axis. `weights` has for each output its terms, by offset and
   * then by input, and after them all the biases. It is left at their end. */
  FeatureMaps
  Convolved(int reach, int outputs, bool rectifies, const int16_t *& weights) const;

  /** The greatest of each two cells along each axis. No value may be negative. */
  FeatureMaps
  Halved() const;

  /** Adds to each cell the one that Halved() would have put it in. */
  void
  AddDoubled(const FeatureMaps & coarse);

  /** Weights are whole multiples of this. */
  static constexpr float WeightUnit = 1.0F / 256;

private:
  int64_t
  Offset(int channel, const Coordinates & cell) const
  {
    return m_Lead + channel * m_ChannelStride + cell[2] * m_SliceStride + cell[1] * m_RowStride + cell[0];
  }

  template <typename TVisitor>
  void
  ForEachRow(TVisitor && visit) const
  {
    for (int channel = 0; channel < m_Channels; ++channel)
    {
      Box{ {}, m_Size }.ForEachRow([&](const Coordinates & start) { visit(channel, start); });
    }
  }

  void
  ClearSurroundings();

  int                m_Dimension;
  Coordinates        m_Size{};
  int                m_Channels{};
  int64_t            m_RowStride{};
  int64_t            m_SliceStride{};
  int64_t            m_Lead{}; ///< The zeros before each channel.
  int64_t            m_ChannelStride{};
  std::vector<float> m_Values;
};

} // namespace itk::icseg

#endif
