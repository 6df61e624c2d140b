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
