#include "steps/icsegAtoms.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
constexpr uint32_t NoRegion = UINT32_MAX;

/** In sigmas per pixel. Noise seldom reaches it. */
constexpr float GentlestSlope = 1.2F;
constexpr int   LongestDescent = 5;
static_assert(LongestDescent + 4 <= WidestHalo,
              "A descent starts beside the tile, and compares slopes that span two more.");

/** Within a descent, a blurred edge drops by two or three times its slope, and noise by less than 4 sigmas. These are
 * the squares, the first by dimension, since noise hides a slope more often the fewer axes there are. */
constexpr std::array<float, NumberOfAxes + 1> DropPerSlope{ 0.0F, 12.0F, 12.0F, 5.0F };
constexpr float                               DropOfNoise = 16.0F;

/** A pixel on a boundary says little about the slopes within, but a thin part has no others. */
constexpr float BoundaryWeight = 0.06F;

using Steps = std::array<int, NumberOfSides>;

float
DepthOf(uint8_t squaredDistance)
{
  return 1 + std::sqrt(static_cast<float>(squaredDistance));
}

/** Within 0.01, and the same on every processor. */
inline float
Log2(float value)
{
  constexpr float PerUnit = 1.0F / (1 << 23);
  const auto      bits = static_cast<int32_t>(BitsOf(value));
  const float     fraction = static_cast<float>(bits & ((1 << 23) - 1)) * PerUnit;
  return static_cast<float>(bits) * PerUnit - 127 + 0.346F * fraction * (1 - fraction);
}

inline bool
IsOnBoundary(const uint32_t * region, const Steps & steps)
{
  uint32_t others = 0;
  for (const int step : steps)
  {
    others |= uint32_t{ region[step] != *region } & uint32_t{ region[step] != NoRegion };
  }
  return others & uint32_t{ *region != NoRegion };
}

ICSEG_VECTORISED void
MarkBoundaries(const uint32_t * __restrict regions, Steps steps, int count, uint8_t * __restrict depths)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    depths[pixel] = IsOnBoundary(regions + pixel, steps) ? 0 : Atoms::Deepest;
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

ICSEG_VECTORISED void
FindDescents(const float * __restrict slopes, Steps steps, int count, int * __restrict descents)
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

/** The deepest neighbour in the region and the tile, if it is deeper, or as deep and earlier. Else the pixel itself. */
ICSEG_VECTORISED void
FindAscents(const uint8_t * __restrict depths,
            const uint32_t * __restrict regions,
            const uint8_t * __restrict movable,
            Steps steps,
            int   begin,
            int   end,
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

ICSEG_VECTORISED void
WeighSlopes(const float * __restrict slopes,
            const uint32_t * __restrict regions,
            Steps steps,
            int   count,
            float * __restrict weights,
            float * __restrict logarithms)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    weights[pixel] = IsOnBoundary(regions + pixel, steps) ? BoundaryWeight : 1 + BoundaryWeight;
    logarithms[pixel] = weights[pixel] * Log2(slopes[pixel] + Interior::LeastSlope);
  }
}

ICSEG_VECTORISED void
Flatten(size_t count, float * __restrict steps)
{
  std::transform(steps, steps + count, steps, [](float step) { return Contact::Flattened(step); });
}

/** The value `distance` steps on, or the last one before the mask ends. */
float
ValueAlong(const float * values, int step, int distance)
{
  for (; distance > 0 && !std::isnan(values[step]); --distance)
  {
    values += step;
  }
  return *values;
}

/** Calls `visit(begin, end)` with the indices from the first pixel of `box` to the last in each slice. Passing through
 * the halo between rows makes for long loops. */
template <typename TVisitor>
void
ForEachSlice(const Tile & tile, const Box & box, TVisitor && visit)
{
  for (int64_t z = box.begin[2]; z < box.end[2]; ++z)
  {
    visit(tile.Index({ box.begin[0], box.begin[1], z }), tile.Index({ box.end[0], box.end[1] - 1, z }));
  }
}

/** Lists the pixels of `box` that pass a test, which must fail between its rows. */
template <typename TPredicate>
void
ListPixels(IndexList & pixels, const Tile & tile, const Box & box, TPredicate predicate)
{
  pixels.Reset(box.NumberOfPixels());
  ForEachSlice(tile, box, [&](int begin, int end) { pixels.AddWhere(begin, end, predicate); });
}

std::vector<Contact>
EmptyContacts(const RegionGraph & pieces, int channels)
{
  std::vector<Contact> contacts;
  contacts.reserve(pieces.edges.size());
  for (const Edge & edge : pieces.edges)
  {
    contacts.push_back({ edge.a, edge.b, 0.0, PerChannel::Zeros(channels), PerChannel::Zeros(channels), 0.0F });
  }
  return contacts;
}
} // namespace

void
Atoms::Cut(Tile & tile, const Grid & grid, const ImageModel & model, const Labelling & regions)
{
  m_Steps = {};
  for (size_t axis = 0; axis < tile.axes.size(); ++axis)
  {
    m_Steps[2 * axis] = -tile.axes[axis].stride;
    m_Steps[2 * axis + 1] = tile.axes[axis].stride;
  }
  m_Regions.resize(tile.Size());
  if (tile.HaloLeavesImage())
  {
    std::fill(m_Regions.begin(), m_Regions.end(), NoRegion);
  }
  regions.Paint(tile.padded, NoRegion, m_Regions.data());
  m_Relief.Measure(tile, model);
  MeasureDepths(tile, grid);
  Snap(tile, grid, model.sigma > 0);
  FindBasins(tile);
  JoinBasins(tile);
}

void
Atoms::MeasureDepths(const Tile & tile, const Grid & grid)
{
  // Rows wrap around at the halo's rim, which is too far away to matter.
  const int rim = *std::max_element(m_Steps.begin(), m_Steps.end());
  m_Depths.assign(tile.Size(), Deepest);
  MarkBoundaries(&m_Regions[rim], m_Steps, tile.Size() - 2 * rim, &m_Depths[rim]);

  double finest = std::numeric_limits<double>::infinity();
  for (const Tile::Axis & axis : tile.axes)
  {
    finest = std::min(finest, grid.spacing[axis.index]);
  }
  const int begin = (WidestHalo - 1) * rim;
  for (auto axis = tile.axes.rbegin(); axis != tile.axes.rend(); ++axis)
  {
    m_Scratch = m_Depths;
    for (int offset = 1; offset < GreatestDepth - 1; ++offset)
    {
      const double distance = std::round(std::pow(offset * grid.spacing[axis->index] / finest, 2));
      if (distance < Deepest)
      {
        Approach(&m_Scratch[begin],
                 offset * axis->stride,
                 static_cast<uint8_t>(distance),
                 tile.Size() - 2 * begin,
                 &m_Depths[begin]);
      }
    }
  }
}

void
Atoms::Snap(const Tile & tile, const Grid & grid, bool isNoisy)
{
  m_Snapped = m_Regions;
  if (!isNoisy)
  {
    return;
  }
  const int rim = *std::max_element(m_Steps.begin(), m_Steps.end());
  m_Descents.resize(tile.Size());
  FindDescents(&m_Relief.slopes[rim], m_Steps, tile.Size() - 2 * rim, &m_Descents[rim]);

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
    m_Strays.KeepIf([&](int place) { return !IsOnCliff(m_Pixels[place], m_Feet[place], tile.axes.size()); });
    for (const int place : m_Strays)
    {
      m_Snapped[m_Pixels[place]] = m_Regions[m_Feet[place]];
      m_Depths[m_Pixels[place]] = 0;
    }
  }
}

inline bool
Atoms::IsOnCliff(int pixel, int foot, size_t dimension) const
{
  float drop = 0.0F;
  float slope = 0.0F;
  for (const std::vector<float> & values : m_Relief.values)
  {
    drop += (values[foot] - values[pixel]) * (values[foot] - values[pixel]);
    for (size_t side = 0; side < NumberOfSides; side += 2)
    {
      const float backward = values[pixel] - values[pixel + m_Steps[side]];
      const float forward = values[pixel + m_Steps[side + 1]] - values[pixel];
      slope += backward * forward > 0 ? std::min(backward * backward, forward * forward) : 0.0F;
    }
  }
  return drop > DropPerSlope[dimension] * slope + DropOfNoise;
}

void
Atoms::FindBasins(Tile & tile)
{
  // Each pixel points to one further on its way, until it points to the top.
  m_Descents.resize(tile.Size());
  int * const           next = m_Descents.data();
  const uint8_t * const movable = tile.movable.data();
  ForEachSlice(tile, tile.box, [&](int begin, int end) {
    FindAscents(m_Depths.data(), m_Snapped.data(), movable, m_Steps, begin, end, next);
  });
  ListPixels(m_Tops, tile, tile.box, [=](int pixel) { return (next[pixel] == pixel) & movable[pixel]; });
  for (size_t top = 0; top < m_Tops.size(); ++top)
  {
    tile.labels[m_Tops[top]] = static_cast<int32_t>(top);
  }

  // A sweep settles all steps against its direction, and at least halves the others.
  ListPixels(m_Pixels, tile, tile.box, [=](int pixel) { return (next[pixel] != pixel) & movable[pixel]; });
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
Atoms::JoinBasins(Tile & tile)
{
  m_Peaks.clear();
  for (const int top : m_Tops)
  {
    // The peak of a basin that rises beyond the tile is not known here, so its necks are left to the graph.
    const bool risesBeyond = std::any_of(m_Steps.begin(), m_Steps.end(), [&](int step) {
      return m_Snapped[top + step] == m_Snapped[top] && m_Depths[top + step] > m_Depths[top];
    });
    m_Peaks.push_back(DepthOf(risesBeyond ? Deepest : m_Depths[top]));
    tile.AddLabel(m_Snapped[top]);
  }

  const int32_t * basins = tile.labels.data();
  for (const Tile::Axis & axis : tile.axes)
  {
    const int step = axis.stride;
    ListPixels(m_Faces, tile, tile.box, [=, regions = m_Snapped.data()](ptrdiff_t pixel) {
      return (basins[pixel] != basins[pixel + step]) & ((basins[pixel] | basins[pixel + step]) >= 0) &
             (regions[pixel] == regions[pixel + step]);
    });
    for (const int pixel : m_Faces)
    {
      m_Passes[std::min(m_Depths[pixel], m_Depths[pixel + step])].emplace_back(basins[pixel], basins[pixel + step]);
    }
  }

  DisjointSets joined(m_Peaks.size());
  for (int saddle = Deepest; saddle >= 0; m_Passes[saddle--].clear())
  {
    for (const auto & [first, second] : m_Passes[saddle])
    {
      JoinUnlessNeck(joined, m_Peaks, first, second, DepthOf(static_cast<uint8_t>(saddle)));
    }
  }
  const Grouping groups = joined.Groups();
  for (size_t basin = 0; basin < m_Peaks.size(); ++basin)
  {
    tile.origins[groups.groupOf[basin]] = tile.origins[basin];
  }
  tile.ForEachPixel([&](int pixel) { tile.labels[pixel] = static_cast<int32_t>(groups.groupOf[tile.labels[pixel]]); });
}

ShapeGraph
Atoms::Measure(const Tile & tile, const ImageModel & model, const RegionGraph & pieces)
{
  ShapeGraph shapes{ {}, EmptyContacts(pieces, tile.numberOfStatistics) };
  MeasureInteriors(tile, pieces, shapes);
  MeasureContacts(tile, model, shapes);
  return shapes;
}

void
Atoms::MeasureInteriors(const Tile & tile, const RegionGraph & pieces, ShapeGraph & shapes)
{
  // Sums are about each piece's first pixel, until they are complete.
  const int               channels = tile.numberOfStatistics;
  std::vector<PerChannel> sums(pieces.regions.size(), PerChannel::Zeros(channels));
  std::vector<uint8_t>    peaks(pieces.regions.size());
  m_SlopeWeights.resize(tile.box.Extent(0));
  m_LogSlopes.resize(tile.box.Extent(0));
  tile.ForEachRow([&](int first, int rowEnd) {
    WeighSlopes(
      &m_Relief.slopes[first], &m_Snapped[first], m_Steps, rowEnd - first, m_SlopeWeights.data(), m_LogSlopes.data());
    for (int begin = first, end = first; begin < rowEnd; begin = end)
    {
      const int32_t piece = tile.labels[begin];
      float         weight = 0.0F;
      float         logSlopes = 0.0F;
      uint8_t       peak = 0;
      for (; end < rowEnd && tile.labels[end] == piece; ++end)
      {
        weight += m_SlopeWeights[end - first];
        logSlopes += m_LogSlopes[end - first];
        peak = std::max(peak, m_Depths[end]);
      }
      if (piece == Tile::NoLabel)
      {
        continue;
      }
      if (static_cast<size_t>(piece) == shapes.interiors.size())
      {
        shapes.interiors.push_back(
          { { static_cast<double>(pieces.regions[piece].pixels),
              PerChannel::From(channels, [&](int channel) { return m_Relief.values[channel][begin]; }) } });
      }
      Interior & interior = shapes.interiors[piece];
      interior.slopeWeight += weight;
      interior.logSlopes += logSlopes;
      peaks[piece] = std::max(peaks[piece], peak);
      interior.fit.level.ForEach([&](int channel) {
        double sum = 0.0;
        double squares = 0.0;
        for (int pixel = begin; pixel < end; ++pixel)
        {
          const double step = m_Relief.values[channel][pixel] - interior.fit.level[channel];
          sum += step;
          squares += step * step;
        }
        sums[piece][channel] += sum;
        interior.squares += squares;
      });
    }
  });
  for (size_t piece = 0; piece < sums.size(); ++piece)
  {
    Interior & interior = shapes.interiors[piece];
    interior.squares = std::max(interior.squares - sums[piece].SquaredLength() / interior.fit.weight, 0.0);
    interior.fit.level.Add(sums[piece], 1 / interior.fit.weight);
    interior.peak = DepthOf(peaks[piece]);
  }
}

void
Atoms::MeasureContacts(const Tile & tile, const ImageModel & model, ShapeGraph & shapes)
{
  m_ContactOfPair.Clear();
  for (uint32_t index = 0; index < shapes.contacts.size(); ++index)
  {
    m_ContactOfPair.Insert(KeyTable::PairKey(shapes.contacts[index].a, shapes.contacts[index].b), index);
  }

  const int32_t * labels = tile.labels.data();
  for (const Tile::Axis & axis : tile.axes)
  {
    // Each face is known by its lower pixel. In the halo, only finished neighbours have labels.
    Box lower = tile.box;
    --lower.begin[axis.index];
    const int step = axis.stride;
    ListPixels(m_Faces, tile, lower, [=, movable = tile.movable.data()](ptrdiff_t pixel) {
      return (labels[pixel] != labels[pixel + step]) & ((labels[pixel] | labels[pixel + step]) >= 0) &
             ((movable[pixel] | movable[pixel + step]) != 0);
    });

    // The steps of all faces are flattened together, since that is slow for one at a time.
    const size_t perChannel = 2 * m_Faces.size();
    m_Rises.resize(perChannel * tile.numberOfStatistics);
    float * rise = m_Rises.data();
    for (const std::vector<float> & values : m_Relief.values)
    {
      for (const int pixel : m_Faces)
      {
        const float * below = &values[pixel];
        *rise++ = ValueAlong(below + step, step, 1) - ValueAlong(below, -step, 1);
        *rise++ = ValueAlong(below + step, step, 2) - ValueAlong(below, -step, 2);
      }
    }
    Flatten(m_Rises.size(), m_Rises.data());

    m_ContactOfFace.resize(m_Faces.size());
    std::transform(m_Faces.begin(), m_Faces.end(), m_ContactOfFace.begin(), [&](int pixel) {
      return m_ContactOfPair.Insert(KeyTable::PairKey(labels[pixel], labels[pixel + step]), 0);
    });

    const double     area = axis.faceWeight / model.meanFaceWeight;
    const std::array signedAreas{ -area, area };
    for (size_t face = 0; face < m_Faces.size(); ++face)
    {
      const int    pixel = m_Faces[face];
      Contact &    contact = shapes.contacts[m_ContactOfFace[face]];
      const double signedArea = signedAreas[contact.a == static_cast<uint32_t>(labels[pixel])];
      contact.area += area;
      contact.saddle = std::max(contact.saddle, static_cast<float>(std::min(m_Depths[pixel], m_Depths[pixel + step])));
      contact.nearSteps.ForEach([&](int channel) {
        const float * rises = &m_Rises[channel * perChannel + 2 * face];
        contact.nearSteps[channel] += signedArea * rises[0];
        contact.farSteps[channel] += signedArea * rises[1];
      });
    }
  }
  for (Contact & contact : shapes.contacts)
  {
    // So far it was a squared distance.
    contact.saddle = contact.area > 0 ? DepthOf(static_cast<uint8_t>(contact.saddle)) : 0.0F;
  }
}

ShapeGraph
Atoms::MeasureBlank(const ImageModel & model, const PerChannel & value, const RegionGraph & pieces)
{
  ShapeGraph shapes{ {}, EmptyContacts(pieces, model.NumberOfStatistics()) };
  for (const Region & piece : pieces.regions)
  {
    const PerChannel level = PerChannel::From(model.NumberOfStatistics(), [&](int channel) {
      return model.InSigmas(model.law.IsGaussian() ? piece.fit.level[channel] : model.law.Stabilised(value[0]),
                            channel);
    });
    const double     weight = (1 + BoundaryWeight) * piece.fit.weight;
    shapes.interiors.push_back(
      { { piece.fit.weight, level }, 0.0, weight * Log2(Interior::LeastSlope), weight, GreatestDepth });
  }
  for (size_t index = 0; index < shapes.contacts.size(); ++index)
  {
    shapes.contacts[index].area = pieces.edges[index].boundary / model.meanFaceWeight;
    shapes.contacts[index].saddle = GreatestDepth;
  }
  return shapes;
}
} // namespace itk::icseg
