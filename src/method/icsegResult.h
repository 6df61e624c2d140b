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
#ifndef icsegResult_h
#define icsegResult_h

#include "model/icsegImageModel.h"
#include "tiles/icsegPartition.h"

#include <any>

namespace itk::icseg
{
/** What a result keeps besides its labels, so that it can paint more, or give other labels without a search. */
struct RetainedState
{
  /** Null if the method left nothing of that type. */
  template <typename T>
  const T *
  Own() const
  {
    const auto * held = std::any_cast<std::shared_ptr<const T>>(&own);
    return held == nullptr ? nullptr : held->get();
  }

  template <typename T>
  const T &
  Retain(T value)
  {
    return *own.emplace<std::shared_ptr<const T>>(std::make_shared<T>(std::move(value)));
  }

  ImageModel              model{};
  Criterion               criterion{};
  std::vector<PerChannel> pureLevels{}; ///< By label, if labels can share a pixel.
  std::any                own{};        ///< Only the method that left it knows its type.
};

struct SegmentationAccess
{
  static const auto &
  PiecesOf(const Segmentation & segmentation)
  {
    return segmentation.m_Pieces;
  }

  static const auto &
  PlacesOf(const Segmentation & segmentation)
  {
    return segmentation.m_PlaceOfPiece;
  }

  static const auto &
  StateOf(const Segmentation & segmentation)
  {
    return segmentation.m_State;
  }
};

/** What a method's search found, in the model's units. */
struct Result
{
  enum class Numbering : uint8_t
  {
    ByFirstPixel,
    ByMean,
    ByOrigin ///< Each region's origin is its label.
  };

  Partition               partition;
  Numbering               numbering{};
  bool                    hasBackground{};   ///< The region of origin 0 gets no label.
  uint64_t                connectedPieces{}; ///< If each has to name its region, as with classes.
  std::vector<PerChannel> pureLevels{};      ///< By region, if regions can share a pixel.
  std::vector<PathStep>   mergePath{};
};

/** With no regions yet, and nothing for the criterion and the noise. */
Summary
SummaryWithoutCriterion(size_t channels);

void
AddRegion(Summary & summary, const Region & region, uint32_t label, const ImageModel & model);

/** Takes a result back to the units of the image, and numbers its labels. `summary` may hold a method's own figures. */
Segmentation
MakeSegmentation(const Result & result, RetainedState state, unsigned int passes, Summary summary = {});
} // namespace itk::icseg

#endif
