/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "superpixels/icsegShapeMeasurer.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** A pixel on a boundary says little about the slopes within, but a thin part has no others. */
constexpr float BoundaryWeight = 0.06F;

inline float
FlatnessAt(float slope)
{
  // Twice the slope of noise, so that noise hardly chooses among the pixels of a plateau.
  constexpr float LeastSlope = 0.5F;
  return 1 / ((slope + LeastSlope) * (slope + LeastSlope));
}

ICSEG_VECTORISED void
WeighSlopes(const float * __restrict slopes,
            const float * __restrict roughness,
            const int32_t * __restrict labels,
            Tile::Steps steps,
            int         count,
            float * __restrict weights,
            float * __restrict logarithms,
            float * __restrict logRoughness,
            float * __restrict flatness)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    // Pieces beyond the tile have higher numbers, and may be this one's continuation.
    int others = 0;
    for (const int step : steps)
    {
      others |= int{ labels[pixel + step] != labels[pixel] } &
                int{ static_cast<uint32_t>(labels[pixel + step]) < MostPixelsPerTile };
    }
    weights[pixel] = others != 0 ? BoundaryWeight : 1 + BoundaryWeight;
    logarithms[pixel] = weights[pixel] * Log2(slopes[pixel] + NodeSums::LeastSlope);
    logRoughness[pixel] = Log2(roughness[pixel] + NodeSums::LeastSlope * NodeSums::LeastSlope) / 2;
    flatness[pixel] = FlatnessAt(slopes[pixel]);
  }
}

ICSEG_VECTORISED void
Flatten(size_t count, float * __restrict steps)
{
  std::transform(steps, steps + count, steps, [](float step) { return EdgeSums::Flattened(step); });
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

std::vector<EdgeSums>
EmptyEdges(const RegionGraph & pieces, int channels)
{
  std::vector<EdgeSums> edges;
  edges.reserve(pieces.edges.size());
  for (const Edge & edge : pieces.edges)
  {
    edges.push_back(
      { edge.a, edge.b, 0.0, PerChannel::Zeros(channels), PerChannel::Zeros(channels), PerChannel::Zeros(channels) });
  }
  return edges;
}
} // namespace

ShapeGraph
ShapeMeasurer::Measure(const Tile &             tile,
                       const ImageModel &       model,
                       const GradientFeatures & gradients,
                       const RegionGraph &      pieces)
{
  ShapeGraph shapes{ {}, EmptyEdges(pieces, tile.numberOfStatistics) };
  MeasureNodes(tile, gradients, pieces, shapes);
  MeasureEdges(tile, model, gradients, shapes);
  return shapes;
}

void
ShapeMeasurer::MeasureNodes(const Tile &             tile,
                            const GradientFeatures & gradients,
                            const RegionGraph &      pieces,
                            ShapeGraph &             shapes)
{
  // Sums are about each piece's first pixel, until they are complete.
  const int               channels = tile.numberOfStatistics;
  std::vector<PerChannel> sums(pieces.regions.size(), PerChannel::Zeros(channels));
  std::vector<PerChannel> plateauSums = sums;
  std::vector<MomentSums> moments(pieces.regions.size());
  m_LogRoughness.resize(tile.box.Extent(0));
  m_SlopeWeights.resize(tile.box.Extent(0));
  m_Flatness.resize(tile.box.Extent(0));
  m_LogSlopes.resize(tile.box.Extent(0));
  tile.box.ForEachRow([&](const Coordinates & start) {
    const int first = tile.Index(start);
    const int rowEnd = first + static_cast<int>(tile.box.Extent(0));
    WeighSlopes(&gradients.slopes[first],
                &gradients.roughness[first],
                &tile.labels[first],
                tile.steps,
                rowEnd - first,
                m_SlopeWeights.data(),
                m_LogSlopes.data(),
                m_LogRoughness.data(),
                m_Flatness.data());
    for (int begin = first, end = first; begin < rowEnd; begin = end)
    {
      const int32_t piece = tile.labels[begin];
      float         weight = 0.0F;
      float         logSlopes = 0.0F;
      float         logRoughness = 0.0F;
      float         flatness = 0.0F;
      for (; end < rowEnd && tile.labels[end] == piece; ++end)
      {
        weight += m_SlopeWeights[end - first];
        logSlopes += m_LogSlopes[end - first];
        logRoughness += m_LogRoughness[end - first];
        flatness += m_Flatness[end - first];
      }
      if (piece == Tile::NoLabel)
      {
        continue;
      }
      if (static_cast<size_t>(piece) == shapes.nodes.size())
      {
        shapes.nodes.push_back(
          { { static_cast<double>(pieces.regions[piece].pixels),
              PerChannel::From(channels, [&](int channel) { return gradients.values[channel][begin]; }) } });
      }
      NodeSums & interior = shapes.nodes[piece];
      interior.slopeWeight += weight;
      interior.logSlopes += logSlopes;
      interior.logRoughness += logRoughness;
      interior.plateau.weight += flatness;
      moments[piece].AddRun({ begin - first, start[1] - tile.box.begin[1], start[2] - tile.box.begin[2] }, end - begin);
      interior.fit.level.ForEach([&](int channel) {
        double sum = 0.0;
        double squares = 0.0;
        double plateauSum = 0.0;
        double plateauSquares = 0.0;
        for (int pixel = begin; pixel < end; ++pixel)
        {
          const double step = gradients.values[channel][pixel] - interior.fit.level[channel];
          sum += step;
          squares += step * step;
          plateauSum += m_Flatness[pixel - first] * step;
          plateauSquares += m_Flatness[pixel - first] * step * step;
        }
        sums[piece][channel] += sum;
        interior.squares += squares;
        plateauSums[piece][channel] += plateauSum;
        interior.plateauSquares += plateauSquares;
      });
    }
  });
  for (size_t piece = 0; piece < sums.size(); ++piece)
  {
    NodeSums & interior = shapes.nodes[piece];
    interior.squares = std::max(interior.squares - sums[piece].SquaredLength() / interior.fit.weight, 0.0);
    interior.plateauSquares =
      std::max(interior.plateauSquares - plateauSums[piece].SquaredLength() / interior.plateau.weight, 0.0);
    interior.plateau.level = interior.fit.level;
    interior.plateau.level.Add(plateauSums[piece], 1 / interior.plateau.weight);
    interior.fit.level.Add(sums[piece], 1 / interior.fit.weight);
    interior.moments = moments[piece].About(tile.box.begin);
  }
}

void
ShapeMeasurer::MeasureEdges(const Tile &             tile,
                            const ImageModel &       model,
                            const GradientFeatures & gradients,
                            ShapeGraph &             shapes)
{
  m_EdgeOfPair.Clear();
  for (uint32_t index = 0; index < shapes.edges.size(); ++index)
  {
    m_EdgeOfPair.Insert(KeyTable::PairKey(shapes.edges[index].a, shapes.edges[index].b), index);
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
    for (const std::vector<float> & values : gradients.values)
    {
      for (const int pixel : m_Faces)
      {
        const float * below = &values[pixel];
        *rise++ = ValueAlong(below + step, step, 1) - ValueAlong(below, -step, 1);
        *rise++ = ValueAlong(below + step, step, 2) - ValueAlong(below, -step, 2);
      }
    }
    Flatten(m_Rises.size(), m_Rises.data());

    m_EdgeOfFace.resize(m_Faces.size());
    std::transform(m_Faces.begin(), m_Faces.end(), m_EdgeOfFace.begin(), [&](int pixel) {
      return m_EdgeOfPair.Insert(KeyTable::PairKey(labels[pixel], labels[pixel + step]), 0);
    });

    const double     area = axis.faceWeight / model.meanFaceWeight;
    const std::array signedAreas{ -area, area };
    for (size_t face = 0; face < m_Faces.size(); ++face)
    {
      const int    pixel = m_Faces[face];
      EdgeSums &   edge = shapes.edges[m_EdgeOfFace[face]];
      const double signedArea = signedAreas[edge.a == static_cast<uint32_t>(labels[pixel])];
      const float  logSlope =
        Log2(std::max(gradients.slopes[pixel], gradients.slopes[pixel + step]) + NodeSums::LeastSlope);
      edge.area += area;
      edge.netFaces[axis.index] += std::copysign(1.0F, static_cast<float>(signedArea));
      edge.logSlopes += area * logSlope;
      edge.lowestLogSlope = std::min(edge.lowestLogSlope, logSlope);
      edge.nearSteps.ForEach([&](int channel) {
        const float * rises = &m_Rises[channel * perChannel + 2 * face];
        edge.nearSteps[channel] += signedArea * rises[0];
        edge.farSteps[channel] += signedArea * rises[1];
        edge.levels[channel] += area / 2 * (gradients.values[channel][pixel] + gradients.values[channel][pixel + step]);
      });
    }
  }
}

ShapeGraph
ShapeMeasurer::MeasureBlank(const Box &         box,
                            const ImageModel &  model,
                            const PerChannel &  value,
                            const RegionGraph & pieces)
{
  ShapeGraph  shapes{ {}, EmptyEdges(pieces, model.NumberOfStatistics()) };
  const float flat = Log2(NodeSums::LeastSlope);
  for (const Region & piece : pieces.regions)
  {
    const PerChannel level = PerChannel::From(model.NumberOfStatistics(), [&](int channel) {
      return model.InSigmas(model.law.IsGaussian() ? piece.fit.level[channel] : model.law.Stabilised(value[0]),
                            channel);
    });
    const double     weight = (1 + BoundaryWeight) * piece.fit.weight;
    MomentSums       moments;
    Box{ {}, { box.Extent(0), box.Extent(1), box.Extent(2) } }.ForEachRow(
      [&](const Coordinates & start) { moments.AddRun(start, box.Extent(0)); });
    shapes.nodes.push_back({ { piece.fit.weight, level },
                             0.0,
                             weight * flat,
                             weight,
                             piece.fit.weight * flat,
                             moments.About(box.begin),
                             { piece.fit.weight * FlatnessAt(0.0F), level } });
  }
  for (size_t index = 0; index < shapes.edges.size(); ++index)
  {
    EdgeSums & edge = shapes.edges[index];
    edge.area = pieces.edges[index].boundary / model.meanFaceWeight;
    edge.levels.Add(shapes.nodes.front().fit.level, edge.area);
    edge.logSlopes = edge.area * flat;
    edge.lowestLogSlope = flat;
  }
  return shapes;
}
} // namespace itk::icseg
