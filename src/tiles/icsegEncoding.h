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
#ifndef icsegEncoding_h
#define icsegEncoding_h

#include "tiles/icsegPartition.h"

namespace itk::icseg
{

/** A tile's labels as runs, made without a sweep. Its pieces are its labels, and need not be connected. */
struct EncodedTile
{
  /** `labels` are the tile's, in raster order. */
  static EncodedTile
  Of(const std::vector<uint32_t> & labels);

  uint32_t
  LabelAt(int64_t offset) const
  {
    return labelOfPiece[RunAt(runs, offset)->piece];
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(runs, labelOfPiece);
  }

  std::vector<PieceRun> runs;
  std::vector<uint32_t> labelOfPiece;
};

/** The regions are the labels. A tile without runs is all 0. */
Labelling
Assembled(const Lattice & lattice, std::vector<EncodedTile> tiles);

} // namespace itk::icseg

#endif
