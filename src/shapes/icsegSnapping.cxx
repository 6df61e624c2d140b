#include "shapes/icsegSnapping.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** In sigmas per pixel. Noise seldom reaches it. */
constexpr float GentlestSlope = 1.2F;
constexpr int   LongestDescent = 5;
static_assert(LongestDescent + 4 <= WidestHalo,
              "A descent starts beside the tile, and compares slopes that span two more.");

/** Within a descent, a blurred edge drops by two or three times its slope, and noise by less than 4 sigmas. These are
 * the squares, the first by dimension, since noise hides a slope more often the fewer axes there are. */
constexpr std::array<float, NumberOfAxes + 1> DropPerSlope{ 0.0F, 12.0F, 12.0F, 5.0F };
constexpr float                               DropOfNoise = 16.0F;

ICSEG_VECTORISED void
FindDescents(const float * __restrict slopes, Tile::Steps steps, int count, int * __restrict descents)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    float gentlest = slopes[pixel] > GentlestSlope ? slopes[pixel] : -1.0F;
    int   descent = 0;
    for (const int step : steps)
    {
      const float slope = slopes[pixel + step];
      descent = slope < gentlest ? step : descent;
      gentlest = slope < gentlest ? slope : gentlest;
    }
    descents[pixel] = descent;
  }
}

/** Whether a pixel is level with a neighbour along each axis, beside its drop to the foot. Then the edge is sharp, and
 * smoothed slopes would only round off its corners. */
bool
IsOnCliff(const Tile & tile, const Relief & relief, int pixel, int foot)
{
  float drop = 0.0F;
  float slope = 0.0F;
  for (const std::vector<float> & values : relief.values)
  {
    drop += (values[foot] - values[pixel]) * (values[foot] - values[pixel]);
    for (size_t side = 0; side < NumberOfSides; side += 2)
    {
      const float backward = values[pixel] - values[pixel + tile.steps[side]];
      const float forward = values[pixel + tile.steps[side + 1]] - values[pixel];
      slope += backward * forward > 0 ? std::min(backward * backward, forward * forward) : 0.0F;
    }
  }
  return drop > DropPerSlope[tile.axes.size()] * slope + DropOfNoise;
}
} // namespace

void
Snapping::Apply(const Tile & tile, const Grid & grid, const Relief & relief, Depths & depths)
{
  m_Regions = depths.regions;
  const int rim = *std::max_element(tile.steps.begin(), tile.steps.end());
  m_Descents.resize(tile.Size());
  FindDescents(&relief.slopes[rim], tile.steps, tile.Size() - 2 * rim, &m_Descents[rim]);

  const Box around = grid.WithMargin(tile.box, 1);
  for (Box slice = around; slice.begin[2] < around.end[2]; ++slice.begin[2])
  {
    // A slice's slopes descend together, so that no step waits for the one before it.
    slice.end[2] = slice.begin[2] + 1;
    m_Pixels.Reset(slice.NumberOfPixels());
    slice.ForEachRow([&, descents = m_Descents.data()](const Coordinates & start) {
      const int first = tile.Index(start);
      m_Pixels.AddWhere(
        first, first + static_cast<int>(slice.Extent(0)), [=](ptrdiff_t pixel) { return descents[pixel] != 0; });
    });
    m_Feet.assign(m_Pixels.begin(), m_Pixels.end());
    for (int step = 0; step < LongestDescent; ++step)
    {
      std::transform(m_Feet.begin(), m_Feet.end(), m_Feet.begin(), [descents = m_Descents.data()](int foot) {
        return foot + descents[foot];
      });
    }
    m_Strays.Reset(m_Feet.size());
    for (int place = 0; place < static_cast<int>(m_Feet.size()); ++place)
    {
      m_Strays.AddIf(m_Regions[m_Feet[place]] != m_Regions[m_Pixels[place]], place);
    }
    m_Strays.KeepIf([&](int place) { return !IsOnCliff(tile, relief, m_Pixels[place], m_Feet[place]); });
    for (const int place : m_Strays)
    {
      depths.regions[m_Pixels[place]] = m_Regions[m_Feet[place]];
      depths.squares[m_Pixels[place]] = 0;
    }
  }
}
} // namespace itk::icseg
