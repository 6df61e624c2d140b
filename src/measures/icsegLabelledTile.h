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
#ifndef icsegLabelledTile_h
#define icsegLabelledTile_h

#include "passes/icsegStep.h"

namespace itk::icseg
{
/** The labels of one tile as runs, for the steps that measure them. */
class LabelledTile
{
public:
  struct Run
  {
    Coordinates start;
    int64_t     length;
    uint32_t    index; ///< Among the tile's `places`.
  };

  /** The regions of the pass's labels must be their places from 1, and 0 for no label. */
  void
  Read(const TileContext & context);

  /** Calls `visit(channel, index, values, count)` with the finite values of each label, for one channel after another.
   */
  void
  ForEachValues(const TileContext & context, const std::function<void(int, uint32_t, double *, size_t)> & visit);

  std::vector<Run>      runs; ///< In raster order.
  std::vector<uint32_t> places;

private:
  KeyTable            m_IndexOfPlace;
  std::vector<double> m_Values;
};

} // namespace itk::icseg

#endif
