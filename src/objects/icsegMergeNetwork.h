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
#ifndef icsegMergeNetwork_h
#define icsegMergeNetwork_h

#include "objects/icsegMergeFeatures.h"

namespace itk::icseg
{

/** A perceptron with two hidden layers, from a boundary's features to the log odds in favour of keeping it: what a
 * merge is expected to lose, over what it is expected to gain. */
struct MergeNetwork
{
  template <size_t VInputs, size_t VOutputs>
  struct Layer
  {
    std::array<std::array<float, VOutputs>, VInputs> weights;
    std::array<float, VOutputs>                      biases;
  };

  /** The one in models/objects. */
  static const MergeNetwork Fitted;

  /** Features are clamped to the range that the fit saw. */
  NodeFeatures::Features                    lowest;
  NodeFeatures::Features                    highest;
  Layer<NodeFeatures::NumberOfFeatures, 48> first;
  Layer<48, 16>                             second;
  Layer<16, 1>                              last;
};

float
LogOdds(const MergeNetwork & network, const NodeFeatures::Features & features);

} // namespace itk::icseg

#endif
