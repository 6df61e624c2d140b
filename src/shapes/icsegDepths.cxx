#include "shapes/icsegDepths.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
ICSEG_VECTORISED void
MarkBoundaries(const uint32_t * __restrict regions, Tile::Steps steps, int count, uint8_t * __restrict depths)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    depths[pixel] = Depths::IsOnBoundary(regions + pixel, steps) ? 0 : Depths::GreatestSquare;
  }
}

ICSEG_VECTORISED void
Approach(const uint8_t * __restrict depths, int step, uint8_t distance, int count, uint8_t * __restrict nearest)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    nearest[pixel] =
      std::min(nearest[pixel], static_cast<uint8_t>(std::min(depths[pixel - step], depths[pixel + step]) + distance));
  }
}
} // namespace

void
Depths::Measure(const Tile & tile, const Grid & grid, const Labelling & labels)
{
  regions.resize(tile.Size());
  if (tile.HaloLeavesImage())
  {
    std::fill(regions.begin(), regions.end(), NoRegion);
  }
  labels.Paint(tile.padded, NoRegion, regions.data());

  // Rows wrap around at the halo's rim, which is too far away to matter.
  const int rim = *std::max_element(tile.steps.begin(), tile.steps.end());
  squares.assign(tile.Size(), GreatestSquare);
  MarkBoundaries(&regions[rim], tile.steps, tile.Size() - 2 * rim, &squares[rim]);

  double finest = std::numeric_limits<double>::infinity();
  for (const Tile::Axis & axis : tile.axes)
  {
    finest = std::min(finest, grid.spacing[axis.index]);
  }
  const int begin = (WidestHalo - 1) * rim;
  for (auto axis = tile.axes.rbegin(); axis != tile.axes.rend(); ++axis)
  {
    m_Scratch = squares;
    for (int offset = 1; offset < Greatest - 1; ++offset)
    {
      const double distance = std::round(std::pow(offset * grid.spacing[axis->index] / finest, 2));
      if (distance < GreatestSquare)
      {
        Approach(&m_Scratch[begin],
                 offset * axis->stride,
                 static_cast<uint8_t>(distance),
                 tile.Size() - 2 * begin,
                 &squares[begin]);
      }
    }
  }
}
} // namespace itk::icseg
