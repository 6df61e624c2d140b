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
#include "measures/icsegLabelledTile.h"

namespace itk::icseg
{
void
LabelledTile::Read(const TileContext & context)
{
  runs.clear();
  places.clear();
  m_IndexOfPlace.Clear();
  if (!context.pass.previous.pieces)
  {
    return;
  }
  context.pass.previous.ForEachRun(context.TileBox(), [&](const Coordinates & start, int64_t length, uint32_t place) {
    const auto add = [&] {
      places.push_back(place);
      return static_cast<uint32_t>(places.size() - 1);
    };
    if (place != 0)
    {
      runs.push_back({ start, length, m_IndexOfPlace.InsertLazily(place, add) });
    }
  });
}

void
LabelledTile::ForEachValues(const TileContext &                                          context,
                            const std::function<void(int, uint32_t, double *, size_t)> & visit)
{
  std::vector<size_t> firsts(places.size() + 1);
  std::for_each(runs.begin(), runs.end(), [&](const Run & run) { firsts[run.index + 1] += run.length; });
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  m_Values.resize(firsts.back());
  int channel = 0;
  for (const SlabWindow & image : context.windows.images)
  {
    for (int component = 0, stride = image.NumberOfComponents(); component < stride; ++component, ++channel)
    {
      std::vector<size_t> ends = firsts;
      auto                run = runs.begin();
      image.ForEachRow(context.TileBox(), [&](const Coordinates & start, const auto * pixels) {
        for (; run != runs.end() && run->start[1] == start[1] && run->start[2] == start[2]; ++run)
        {
          size_t end = ends[run->index];
          for (int64_t x = run->start[0] - start[0], last = x + run->length; x < last; ++x)
          {
            m_Values[end] = static_cast<double>(pixels[x * stride + component]);
            end += std::isfinite(m_Values[end]);
          }
          ends[run->index] = end;
        }
      });
      for (uint32_t index = 0; index < places.size(); ++index)
      {
        visit(channel, index, &m_Values[firsts[index]], ends[index] - firsts[index]);
      }
    }
  }
}
} // namespace itk::icseg
