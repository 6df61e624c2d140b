#include "output/icsegPainting.h"

#include "common/icsegMemory.h"

namespace itk::icseg::command
{
void
Painting::ForEachPiece(int64_t thickness, const std::function<void(const Box &, const char *)> & visit) const
{
  const Grid &                grid = geometry.grid;
  const std::shared_ptr<char> buffer = AllocatePixels(BytesPerSlice() * thickness);
  for (int64_t begin = 0; begin < grid.NumberOfSlices(); begin += thickness)
  {
    const Box box = grid.Slices(begin, std::min(begin + thickness, grid.NumberOfSlices()));
    paint(box, buffer.get());
    visit(box, buffer.get());
  }
}
} // namespace itk::icseg::command
