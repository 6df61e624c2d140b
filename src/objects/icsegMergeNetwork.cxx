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
#include "objects/icsegMergeNetwork.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{

namespace
{
/** Each output adds its terms in one order, however many are computed at once. */
template <size_t VInputs, size_t VOutputs>
inline std::array<float, VOutputs>
Apply(const MergeNetwork::Layer<VInputs, VOutputs> & layer, const std::array<float, VInputs> & inputs)
{
  std::array<float, VOutputs> outputs = layer.biases;
  for (size_t input = 0; input < VInputs; ++input)
  {
    // Once this is unrolled, GCC vectorises the outer loop instead, which is three times as slow.
#ifdef __GNUC__
#  pragma GCC unroll 1
#endif
    for (size_t output = 0; output < VOutputs; ++output)
    {
      outputs[output] += inputs[input] * layer.weights[input][output];
    }
  }
  return outputs;
}

template <size_t VCount>
inline std::array<float, VCount>
Rectified(std::array<float, VCount> values)
{
  for (float & value : values)
  {
    value = value > 0 ? value : 0.0F;
  }
  return values;
}

ICSEG_VECTORISED float
Evaluate(const MergeNetwork & network, NodeFeatures::Features features)
{
  for (size_t index = 0; index < features.size(); ++index)
  {
    const float capped = features[index] < network.highest[index] ? features[index] : network.highest[index];
    features[index] = capped > network.lowest[index] ? capped : network.lowest[index];
  }
  return Apply(network.last, Rectified(Apply(network.second, Rectified(Apply(network.first, features)))))[0];
}
} // namespace

const MergeNetwork MergeNetwork::Fitted{
#include "objects/weights.txt"
};

float
LogOdds(const MergeNetwork & network, const NodeFeatures::Features & features)
{
  return Evaluate(network, features);
}

} // namespace itk::icseg
