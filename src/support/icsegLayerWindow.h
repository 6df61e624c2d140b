#ifndef icsegLayerWindow_h
#define icsegLayerWindow_h

#include <array>
#include <vector>

namespace itk::icseg
{
/** The latest three layers of each of several fields. Reading up to a layer beyond either end of one is harmless. */
class LayerWindow
{
public:
  void
  Shape(int fields, int area)
  {
    m_Area = area;
    m_Entries.resize(m_Area * (Layers * fields + 2));
  }

  float *
  At(int field, int layer)
  {
    return &m_Entries[m_Area * (1 + Layers * field + layer % Layers)];
  }

  std::array<const float *, 3>
  Around(int field, int layer)
  {
    return { At(field, layer - 1), At(field, layer), At(field, layer + 1) };
  }

private:
  static constexpr int Layers = 3;

  std::size_t        m_Area{};
  std::vector<float> m_Entries;
};
} // namespace itk::icseg

#endif
