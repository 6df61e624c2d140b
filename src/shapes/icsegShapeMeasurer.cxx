#include "shapes/icsegShapeMeasurer.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** A pixel on a boundary says little about the slopes within, but a thin part has no others. */
constexpr float BoundaryWeight = 0.06F;

/** Within 0.01, and the same on every processor. */
inline float
Log2(float value)
{
  constexpr float PerUnit = 1.0F / (1 << 23);
  const auto      bits = static_cast<int32_t>(BitsOf(value));
  const float     fraction = static_cast<float>(bits & ((1 << 23) - 1)) * PerUnit;
  return static_cast<float>(bits) * PerUnit - 127 + 0.346F * fraction * (1 - fraction);
}

ICSEG_VECTORISED void
WeighSlopes(const float * __restrict slopes,
            const uint32_t * __restrict regions,
            Tile::Steps steps,
            int         count,
            float * __restrict weights,
            float * __restrict logarithms)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    weights[pixel] = Depths::IsOnBoundary(regions + pixel, steps) ? BoundaryWeight : 1 + BoundaryWeight;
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

ShapeGraph
ShapeMeasurer::Measure(const Tile &        tile,
                       const ImageModel &  model,
                       const Relief &      relief,
                       const Depths &      depths,
                       const RegionGraph & pieces)
{
  ShapeGraph shapes{ {}, EmptyContacts(pieces, tile.numberOfStatistics) };
  MeasureInteriors(tile, relief, depths, pieces, shapes);
  MeasureContacts(tile, model, relief, depths, shapes);
  return shapes;
}

void
ShapeMeasurer::MeasureInteriors(const Tile &        tile,
                                const Relief &      relief,
                                const Depths &      depths,
                                const RegionGraph & pieces,
                                ShapeGraph &        shapes)
{
  // Sums are about each piece's first pixel, until they are complete.
  const int               channels = tile.numberOfStatistics;
  std::vector<PerChannel> sums(pieces.regions.size(), PerChannel::Zeros(channels));
  std::vector<uint8_t>    peaks(pieces.regions.size());
  m_SlopeWeights.resize(tile.box.Extent(0));
  m_LogSlopes.resize(tile.box.Extent(0));
  tile.ForEachRow([&](int first, int rowEnd) {
    WeighSlopes(&relief.slopes[first],
                &depths.regions[first],
                tile.steps,
                rowEnd - first,
                m_SlopeWeights.data(),
                m_LogSlopes.data());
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
        peak = std::max(peak, depths.squares[end]);
      }
      if (piece == Tile::NoLabel)
      {
        continue;
      }
      if (static_cast<size_t>(piece) == shapes.interiors.size())
      {
        shapes.interiors.push_back(
          { { static_cast<double>(pieces.regions[piece].pixels),
              PerChannel::From(channels, [&](int channel) { return relief.values[channel][begin]; }) } });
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
          const double step = relief.values[channel][pixel] - interior.fit.level[channel];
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
    interior.peak = Depths::From(peaks[piece]);
  }
}

void
ShapeMeasurer::MeasureContacts(const Tile &       tile,
                               const ImageModel & model,
                               const Relief &     relief,
                               const Depths &     depths,
                               ShapeGraph &       shapes)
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
    tile.ListPixels(m_Faces, lower, [=, movable = tile.movable.data()](ptrdiff_t pixel) {
      return (labels[pixel] != labels[pixel + step]) & ((labels[pixel] | labels[pixel + step]) >= 0) &
             ((movable[pixel] | movable[pixel + step]) != 0);
    });

    // The steps of all faces are flattened together, since that is slow for one at a time.
    const size_t perChannel = 2 * m_Faces.size();
    m_Rises.resize(perChannel * tile.numberOfStatistics);
    float * rise = m_Rises.data();
    for (const std::vector<float> & values : relief.values)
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
      contact.saddle =
        std::max(contact.saddle, static_cast<float>(std::min(depths.squares[pixel], depths.squares[pixel + step])));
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
    contact.saddle = contact.area > 0 ? Depths::From(static_cast<uint8_t>(contact.saddle)) : 0.0F;
  }
}

ShapeGraph
ShapeMeasurer::MeasureBlank(const ImageModel & model, const PerChannel & value, const RegionGraph & pieces)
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
      { { piece.fit.weight, level }, 0.0, weight * Log2(Interior::LeastSlope), weight, Depths::Greatest });
  }
  for (size_t index = 0; index < shapes.contacts.size(); ++index)
  {
    shapes.contacts[index].area = pieces.edges[index].boundary / model.meanFaceWeight;
    shapes.contacts[index].saddle = Depths::Greatest;
  }
  return shapes;
}
} // namespace itk::icseg
