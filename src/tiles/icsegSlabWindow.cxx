#include "tiles/icsegSlabWindow.h"

#include "icsegSegmentation.h"
#include "tiles/icsegTile.h"

#include <cstring>

namespace itk::icseg
{
SlabWindow::SlabWindow(Source * source, const Grid & grid, unsigned int divisions)
  : m_Source(source)
  , m_Grid(grid)
  , m_SlicesPerPiece(grid.SlicesPerDivision(divisions))
  , m_ThickestWindow(Lattice::TileSide(grid) + int64_t{ 2 } * Tile::Halo)
{}

void
SlabWindow::MoveTo(int64_t begin, int64_t end)
{
  if (HoldsEverything() || (begin >= m_View.begin && end <= m_View.end))
  {
    return;
  }
  const auto bytes = [this](int64_t slices) {
    return static_cast<ptrdiff_t>(SizeOf(m_View.type)) * m_Grid.PixelsPerSlice() * slices;
  };
  const bool overlaps = begin >= m_View.begin && begin < m_View.end;
  m_Buffer.erase(m_Buffer.begin(), overlaps ? m_Buffer.begin() + bytes(begin - m_View.begin) : m_Buffer.end());
  m_View.end = overlaps ? m_View.end : begin;
  m_View.begin = begin;

  // A piece is copied whole and at once, because reading another input may run a shared source and overwrite it.
  while (m_View.end < end)
  {
    const int64_t pieceEnd = std::min(m_View.end + m_SlicesPerPiece, m_Grid.NumberOfSlices());
    const Slab    piece = m_Source->Read(m_View.end, pieceEnd);
    if (piece.data == nullptr || piece.begin > m_View.end || piece.end < pieceEnd)
    {
      throw Error("An input did not supply the slices that were requested.");
    }
    if (piece.begin == 0 && piece.end == m_Grid.NumberOfSlices())
    {
      m_View = piece;
      m_Buffer = std::vector<char>();
      return;
    }
    m_View.type = piece.type;
    // Room for the largest window, so that the buffer never has to exist twice.
    m_Buffer.reserve(bytes(std::min(m_ThickestWindow + m_SlicesPerPiece, m_Grid.NumberOfSlices())));
    const char * first = static_cast<const char *>(piece.data) + bytes(m_View.end - piece.begin);
    m_Buffer.insert(m_Buffer.end(), first, first + bytes(pieceEnd - m_View.end));
    m_View.end = pieceEnd;
  }
  m_View.data = m_Buffer.data();
}

std::optional<double>
SlabWindow::SoleValue(const Box & box) const
{
  const Box held = m_Grid.Slices(m_View.begin, m_View.end);
  return VisitScalars(m_View.type, m_View.data, [&](const auto * pixels) {
    const auto * first = pixels + held.Offset(box.begin);
    const size_t rowBytes = sizeof(*first) * box.Extent(0);
    bool         areEqual = std::memcmp(first, first + 1, rowBytes - sizeof(*first)) == 0;
    box.ForEachRow([&](const Coordinates & start) {
      areEqual = areEqual && std::memcmp(first, pixels + held.Offset(start), rowBytes) == 0;
    });
    return areEqual ? std::optional(static_cast<double>(*first)) : std::nullopt;
  });
}
} // namespace itk::icseg
