#include "shapes/icsegBasins.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** Joins two basins of depth that meet at a saddle, unless both are thick and it is a neck. Take the deepest saddles
 * first. */
void
JoinUnlessNeck(DisjointSets & basins, std::vector<float> & peaks, uint32_t a, uint32_t b, float saddle)
{
  constexpr float ThinnestThing = 3;
  constexpr float Narrowing = 2;
  a = basins.Find(a);
  b = basins.Find(b);
  if (a != b && std::min(peaks[a], peaks[b]) < std::max(ThinnestThing, Narrowing * saddle))
  {
    peaks[a] = peaks[b] = std::max(peaks[a], peaks[b]);
    basins.Unite(a, b);
  }
}

/** The deepest neighbour in the region and the tile, if it is deeper, or as deep and earlier. Else the pixel itself. */
ICSEG_VECTORISED void
FindAscents(const uint8_t * __restrict depths,
            const uint32_t * __restrict regions,
            const uint8_t * __restrict movable,
            Tile::Steps steps,
            int         begin,
            int         end,
            int * __restrict ascents)
{
  for (int pixel = begin; pixel < end; ++pixel)
  {
    int deepest = 2 * depths[pixel];
    int ascent = 0;
    for (const int step : steps)
    {
      const int depth = (2 * depths[pixel + step] + int{ step < 0 }) *
                        (movable[pixel + step] & int{ regions[pixel + step] == regions[pixel] });
      ascent = depth > deepest ? step : ascent;
      deepest = std::max(deepest, depth);
    }
    ascents[pixel] = pixel + ascent;
  }
}
} // namespace

void
Basins::Find(Tile & tile, const Depths & depths)
{
  // Each pixel points to one further on its way, until it points to the top.
  m_Next.resize(tile.Size());
  int * const           next = m_Next.data();
  const uint8_t * const movable = tile.movable.data();
  tile.ForEachSlice(tile.box, [&](int begin, int end) {
    FindAscents(depths.squares.data(), depths.regions.data(), movable, tile.steps, begin, end, next);
  });
  tile.ListPixels(m_Tops, tile.box, [=](int pixel) { return (next[pixel] == pixel) & movable[pixel]; });
  for (size_t top = 0; top < m_Tops.size(); ++top)
  {
    tile.labels[m_Tops[top]] = static_cast<int32_t>(top);
  }

  // A sweep settles all steps against its direction, and at least halves the others.
  tile.ListPixels(m_Pixels, tile.box, [=](int pixel) { return (next[pixel] != pixel) & movable[pixel]; });
  const auto leap = [=](int pixel) { next[pixel] = next[next[pixel]]; };
  while (!m_Pixels.empty())
  {
    std::for_each(m_Pixels.begin(), m_Pixels.end(), leap);
    std::for_each(std::make_reverse_iterator(m_Pixels.end()), std::make_reverse_iterator(m_Pixels.begin()), leap);
    m_Pixels.KeepIf([=, labels = tile.labels.data()](int pixel) {
      labels[pixel] = labels[next[pixel]];
      return labels[pixel] == Tile::NoLabel;
    });
  }
}

void
Basins::Join(Tile & tile, const Depths & depths)
{
  m_Peaks.clear();
  for (const int top : m_Tops)
  {
    // The peak of a basin that rises beyond the tile is not known here, so its necks are left to the graph.
    const bool risesBeyond = std::any_of(tile.steps.begin(), tile.steps.end(), [&](int step) {
      return depths.regions[top + step] == depths.regions[top] && depths.squares[top + step] > depths.squares[top];
    });
    m_Peaks.push_back(Depths::From(risesBeyond ? Depths::GreatestSquare : depths.squares[top]));
    tile.AddLabel(depths.regions[top]);
  }

  const int32_t * basins = tile.labels.data();
  for (const Tile::Axis & axis : tile.axes)
  {
    const int step = axis.stride;
    tile.ListPixels(m_Pixels, tile.box, [=, regions = depths.regions.data()](ptrdiff_t pixel) {
      return (basins[pixel] != basins[pixel + step]) & ((basins[pixel] | basins[pixel + step]) >= 0) &
             (regions[pixel] == regions[pixel + step]);
    });
    for (const int pixel : m_Pixels)
    {
      m_Passes[std::min(depths.squares[pixel], depths.squares[pixel + step])].emplace_back(basins[pixel],
                                                                                           basins[pixel + step]);
    }
  }

  DisjointSets joined(m_Peaks.size());
  for (int saddle = Depths::GreatestSquare; saddle >= 0; m_Passes[saddle--].clear())
  {
    for (const auto & [first, second] : m_Passes[saddle])
    {
      JoinUnlessNeck(joined, m_Peaks, first, second, Depths::From(static_cast<uint8_t>(saddle)));
    }
  }
  const Grouping groups = joined.Groups();
  for (size_t basin = 0; basin < m_Peaks.size(); ++basin)
  {
    tile.origins[groups.groupOf[basin]] = tile.origins[basin];
  }
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

Grouping
PartAtNecks(const ShapeGraph & shapes, const RegionGraph & graph)
{
  const std::vector<Contact> &            contacts = shapes.contacts;
  const std::vector<Interior> &           interiors = shapes.interiors;
  std::vector<std::pair<float, uint32_t>> byFallingSaddle;
  for (uint32_t index = 0; index < contacts.size(); ++index)
  {
    if (graph.regions[contacts[index].a].origin == graph.regions[contacts[index].b].origin)
    {
      byFallingSaddle.emplace_back(-contacts[index].saddle, index);
    }
  }
  std::sort(byFallingSaddle.begin(), byFallingSaddle.end());

  std::vector<float> peaks(interiors.size());
  std::transform(
    interiors.begin(), interiors.end(), peaks.begin(), [](const Interior & interior) { return interior.peak; });
  DisjointSets basins(interiors.size());
  for (const auto & [negativeSaddle, index] : byFallingSaddle)
  {
    JoinUnlessNeck(basins, peaks, contacts[index].a, contacts[index].b, -negativeSaddle);
  }
  return basins.Groups();
}
} // namespace itk::icseg
