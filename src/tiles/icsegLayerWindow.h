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
#ifndef icsegLayerWindow_h
#define icsegLayerWindow_h

#include <array>
#include <vector>

namespace itk::icseg
{
/** The three layers of a window, or the three neighbours along an axis. */
using Three = std::array<const float *, 3>;

inline Three
Around(const float * middle, int step)
{
  return { middle - step, middle, middle + step };
}

/** The latest three layers of each of several fields. Reading up to a layer beyond either end of one is harmless. */
class LayerWindow
{
public:
  void
  Shape(int fields, int area)
  {
    m_LinesPerLayer = (area + PerLine - 1) / PerLine;
    m_Lines.resize(m_LinesPerLayer * (Layers * fields + 2));
  }

  float *
  At(int field, int layer)
  {
    return reinterpret_cast<float *>(&m_Lines[m_LinesPerLayer * (1 + Layers * field + layer % Layers)]);
  }

  Three
  Around(int field, int layer)
  {
    return { At(field, layer - 1), At(field, layer), At(field, layer + 1) };
  }

private:
  static constexpr int Layers = 3;
  static constexpr int PerLine = 16;

  /** Vectors that straddle two cache lines take twice as long. */
  struct alignas(PerLine * sizeof(float)) Line
  {
    std::array<float, PerLine> entries;
  };

  std::size_t       m_LinesPerLayer{};
  std::vector<Line> m_Lines;
};
} // namespace itk::icseg

#endif
