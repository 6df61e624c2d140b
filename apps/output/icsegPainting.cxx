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
#include "output/icsegPainting.h"

#include "common/icsegMemory.h"

namespace itk::icseg::command
{
void
Painting::ForEachPiece(int64_t thickness, const std::function<void(const Box &, const char *)> & visit) const
{
  const Grid &                grid = geometry.grid;
  const std::shared_ptr<char> buffer = AllocatePixels(BytesPerSlice() * thickness);
  for (int point = 0; point < time.count; ++point)
  {
    time.select(point);
    for (int64_t begin = 0; begin < grid.NumberOfSlices(); begin += thickness)
    {
      const Box box = grid.Slices(begin, std::min(begin + thickness, grid.NumberOfSlices()));
      paint(box, buffer.get());
      visit(box, buffer.get());
    }
  }
}
} // namespace itk::icseg::command
