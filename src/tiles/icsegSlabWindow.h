#ifndef icsegSlabWindow_h
#define icsegSlabWindow_h

#include "icsegSource.h"

#include <optional>
#include <vector>

namespace itk::icseg
{
/** Holds the slices that one layer of tiles needs, while reading a source in the pieces that the user chose.
 *
 * Slices that two layers share are carried over, so a pass reads each slice once. A source that hands over the whole
 * image is used in place and never asked again. */
class SlabWindow
{
public:
  /** `source` may be null, for an input that was not given. */
  SlabWindow(Source * source, const Grid & grid, unsigned int divisions);

  void
  MoveTo(int64_t begin, int64_t end);

  bool
  Exists() const
  {
    return m_Source != nullptr;
  }

  bool
  HoldsEverything() const
  {
    return !Exists() || (m_View.begin == 0 && m_View.end == m_Grid.NumberOfSlices());
  }

  /** Calls `visit(start, pixels)` with a typed pointer for each row of `box`, which must lie in the window. */
  template <typename TVisitor>
  void
  ForEachRow(const Box & box, TVisitor && visit) const
  {
    const Box held = m_Grid.Slices(m_View.begin, m_View.end);
    VisitScalars(m_View.type, m_View.data, [&](const auto * pixels) {
      box.ForEachRow([&](const Coordinates & start) { visit(start, pixels + held.Offset(start)); });
    });
  }

  /** The value of every pixel in `box`, if they all have the same bits. */
  std::optional<double>
  SoleValue(const Box & box) const;

private:
  Source *          m_Source;
  Grid              m_Grid;
  int64_t           m_SlicesPerPiece;
  int64_t           m_ThickestWindow;
  Slab              m_View;
  std::vector<char> m_Buffer;
};
} // namespace itk::icseg

#endif
