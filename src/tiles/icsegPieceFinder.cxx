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
#include "tiles/icsegPieceFinder.h"

#include "support/icsegVectorised.h"

#include <utility>

namespace itk::icseg
{
namespace
{
/** The bit for a pixel whose label is that of the one before it. Pixels with no label are alike too. */
constexpr uint8_t
Continues(int axis)
{
  return static_cast<uint8_t>(1 << axis);
}

/** The bit for a pixel that has a label, as has the one before it. */
constexpr uint8_t
Touches(int axis)
{
  return Continues(NumberOfAxes + axis);
}

/** Compares a slice's pixels with those before them in the tile. A step of 0 says that there are none. */
ICSEG_VECTORISED void
Relate(const int32_t * __restrict labels,
       std::array<int, NumberOfAxes> steps,
       int                           width,
       int                           height,
       uint8_t * __restrict relations)
{
  for (int y = 0; y < height; ++y, labels += steps[1], relations += width)
  {
    const int     up = y > 0 ? steps[1] : 0;
    const uint8_t kept = ~((y > 0 ? 0 : Continues(1) | Touches(1)) | (steps[2] > 0 ? 0 : Continues(2) | Touches(2)));
    for (int x = 0; x < width; ++x)
    {
      const auto relation = [own = labels[x]](int32_t other, int axis) {
        return (own == other ? Continues(axis) : 0) | ((own | other) >= 0 ? Touches(axis) : 0);
      };
      relations[x] =
        kept & (relation(labels[x - steps[0]], 0) | relation(labels[x - up], 1) | relation(labels[x - steps[2]], 2));
    }
    relations[0] &= ~(Continues(0) | Touches(0));
  }
}

/** The difference in offset between neighbours along an axis. */
int
OffsetStep(const Box & box, int axis)
{
  Coordinates next = box.begin;
  ++next[axis];
  return static_cast<int>(box.Offset(next));
}
} // namespace

void
PieceFinder::Find(const Tile & tile, const Grid & grid, const NoiseLaw & law)
{
  m_IsBlank = false;
  CompareNeighbours(tile);
  NumberPieces(tile, grid, ConnectSpans(tile));
  for (int channel = 0; channel < tile.numberOfChannels; ++channel)
  {
    MeasurePieces(tile, law, channel);
  }
  MeasureEdges(tile);
  Encode();
}

void
PieceFinder::TakeBlank(const Tile &       tile,
                       const Grid &       grid,
                       const ImageModel & model,
                       const PerChannel & value,
                       uint64_t           origin)
{
  m_IsBlank = true;
  m_EdgeOfPair.Clear();
  const auto pixels = static_cast<uint16_t>(tile.box.NumberOfPixels());
  m_Result = {};
  m_Result.runs.push_back({ pixels, std::isnan(value[0]) ? PieceRun::Outside : uint16_t{ 0 } });
  if (!std::isnan(value[0]))
  {
    std::array<double, MaximumNumberOfChannels> values{};
    std::array<double, MaximumNumberOfChannels> statistics{};
    value.ForEach([&](int channel) { values[channel] = value[channel]; });
    model.ToStatistics(values.data(), 1, statistics.data());
    for (size_t index = 0; index < model.corrections.size(); ++index)
    {
      statistics[index] =
        std::clamp(statistics[index], model.corrections[index].lowest, model.corrections[index].highest);
    }
    const auto firstPixel = static_cast<uint64_t>(grid.Whole().Offset(tile.box.begin));
    const Fit  fit{ static_cast<double>(pixels),
                   PerChannel::From(model.NumberOfStatistics(), [&](int channel) { return statistics[channel]; }) };
    m_Result.graph.regions.push_back({ fit, 0.0, pixels, value, PerChannel::Zeros(value.size()), firstPixel, origin });
  }
}

void
PieceFinder::CompareNeighbours(const Tile & tile)
{
  const auto width = static_cast<int>(tile.box.Extent(0));
  m_Width = Divisor(width);
  m_HaloBefore.clear();
  tile.ForEachRow(
    [&](int begin, int) { m_HaloBefore.push_back(begin - width * static_cast<int>(m_HaloBefore.size())); });

  std::array<int, NumberOfAxes> steps{};
  for (const Tile::Axis & axis : tile.axes)
  {
    steps[axis.index] = axis.stride;
  }
  const auto count = static_cast<int>(tile.box.NumberOfPixels());
  m_Relations.resize(count);
  for (int offset = 0; offset < count; offset += OffsetStep(tile.box, 2))
  {
    Relate(&tile.labels[IndexAt(offset)],
           { steps[0], steps[1], offset > 0 ? steps[2] : 0 },
           width,
           static_cast<int>(tile.box.Extent(1)),
           &m_Relations[offset]);
  }
}

Grouping
PieceFinder::ConnectSpans(const Tile & tile)
{
  const auto      count = static_cast<int>(m_Relations.size());
  const uint8_t * relations = m_Relations.data();
  m_SpanStarts.Reset(count);
  m_SpanStarts.AddWhere(0, count, [=](int offset) { return (relations[offset] & Continues(0)) == 0; });
  const size_t spans = m_SpanStarts.size();
  m_SpanStarts.AddIf(true, count);
  m_PieceOf.resize(count + FillBatch);
  uint16_t * const spanOf = m_PieceOf.data();
  for (size_t span = 0; span < spans; ++span)
  {
    FillInBatches(spanOf + m_SpanStarts[span], spanOf + m_SpanStarts[span + 1], static_cast<uint16_t>(span));
  }

  DisjointSets connected(spans);
  for (int axis = 1; axis < NumberOfAxes; ++axis)
  {
    // Two pixels need not be merged if both continue a pair before them, along a faster axis.
    const int     step = OffsetStep(tile.box, axis);
    const uint8_t along = Continues(axis);
    const uint8_t faster = along - 1;
    m_Offsets.Reset(count);
    m_Offsets.AddWhere(step, count, [=](int offset) {
      return static_cast<uint8_t>(relations[offset] & (along | (relations[offset - step] & faster))) == along;
    });
    for (const int offset : m_Offsets)
    {
      connected.Merge(spanOf[offset], spanOf[offset - step]);
    }
  }
  return connected.Groups();
}

void
PieceFinder::NumberPieces(const Tile & tile, const Grid & grid, const Grouping & groups)
{
  std::vector<Region> & pieces = m_Result.graph.regions;
  pieces.clear();
  const auto addPiece = [&](int offset) {
    const int first = IndexAt(offset);
    if (tile.labels[first] == Tile::NoLabel)
    {
      return PieceRun::Outside;
    }
    Region & piece = pieces.emplace_back();
    piece.fit.level =
      PerChannel::From(tile.numberOfStatistics, [&](int channel) { return tile.Statistics(channel)[first]; });
    piece.mean = PerChannel::From(tile.numberOfChannels, [&](int channel) { return tile.Values(channel)[first]; });
    piece.squares = PerChannel::Zeros(tile.numberOfChannels);
    const int64_t row = offset / tile.box.Extent(0);
    piece.firstPixel = static_cast<uint64_t>(grid.Whole().Offset({ tile.box.begin[0] + offset % tile.box.Extent(0),
                                                                   tile.box.begin[1] + row % tile.box.Extent(1),
                                                                   tile.box.begin[2] + row / tile.box.Extent(1) }));
    piece.origin = tile.origins[tile.labels[first]];
    return static_cast<uint16_t>(pieces.size() - 1);
  };

  std::vector<uint16_t> pieceOfGroup(groups.count);
  std::vector<int>      pixels(groups.count);
  uint32_t              unseen = 0;
  for (size_t span = 0; span < groups.groupOf.size(); ++span)
  {
    const uint32_t group = groups.groupOf[span];
    const int      begin = m_SpanStarts[span];
    const int      end = m_SpanStarts[span + 1];
    if (group == unseen)
    {
      pieceOfGroup[unseen++] = addPiece(begin);
    }
    pixels[group] += end - begin;
    FillInBatches(&m_PieceOf[begin], &m_PieceOf[end], pieceOfGroup[group]);
  }
  for (uint32_t group = 0; group < groups.count; ++group)
  {
    if (const uint16_t piece = pieceOfGroup[group]; piece != PieceRun::Outside)
    {
      pieces[piece].pixels = pixels[group];
      pieces[piece].fit.weight = pixels[group];
    }
  }
}

void
PieceFinder::MeasurePieces(const Tile & tile, const NoiseLaw & law, int channel)
{
  if (tile.isFlat)
  {
    return;
  }
  // Sums are taken about each piece's first pixel, which makes them exactly 0 for a flat piece.
  struct Sums
  {
    double firstValue;
    double firstStatistic;
    double value;
    double squares;
    double weight;
    double statistic;
    double deviance;
  };
  // One loop serves a channel and the statistic of the same number. There may be fewer of those.
  const bool            hasStatistic = channel < tile.numberOfStatistics;
  const int             statistic = hasStatistic ? channel : 0;
  std::vector<Region> & pieces = m_Result.graph.regions;
  std::vector<Sums>     sums(pieces.size());
  std::transform(pieces.begin(), pieces.end(), sums.begin(), [&](const Region & piece) {
    return Sums{ piece.mean[channel], piece.fit.level[statistic], 0.0, 0.0, 0.0, 0.0, 0.0 };
  });
  // A law that the compiler knows leaves no call in the loop, and so the sums stay in registers.
  law.Specialise(1, [&](const auto & known) {
    const double * values = tile.Values(channel);
    const double * statistics = tile.Statistics(statistic);
    const float *  weights = tile.weights.data();
    for (const int * start = m_SpanStarts.begin(); start + 1 < m_SpanStarts.end(); ++start)
    {
      const uint16_t piece = m_PieceOf[*start];
      if (piece == PieceRun::Outside)
      {
        continue;
      }
      Sums      sum = sums[piece];
      ptrdiff_t pixel = IndexAt(*start);
      for (const ptrdiff_t end = pixel + start[1] - start[0]; pixel < end; ++pixel)
      {
        const double step = values[pixel] - sum.firstValue;
        const double weight = weights[pixel];
        sum.value += step;
        sum.squares += step * step;
        sum.weight += weight;
        sum.statistic += weight * (statistics[pixel] - sum.firstStatistic);
        sum.deviance += weight * known.Deviance(statistics[pixel], sum.firstStatistic);
      }
      sums[piece] = sum;
    }
  });

  for (size_t number = 0; number < pieces.size(); ++number)
  {
    Region &     piece = pieces[number];
    const Sums & sum = sums[number];
    const double step = sum.value / static_cast<double>(piece.pixels);
    piece.mean[channel] += step;
    piece.squares[channel] = std::max(sum.squares - step * sum.value, 0.0);
    if (hasStatistic)
    {
      const double level = piece.fit.level[channel] + sum.statistic / sum.weight;
      piece.deviance += std::max(sum.deviance - sum.weight * law.Deviance(level, piece.fit.level[channel]), 0.0);
      piece.fit.weight = sum.weight;
      piece.fit.level[channel] = level;
    }
  }
}

void
PieceFinder::MeasureEdges(const Tile & tile)
{
  m_EdgeOfPair.Clear();
  m_Result.graph.edges.clear();
  const auto      count = static_cast<int>(m_Relations.size());
  const uint8_t * relations = m_Relations.data();
  for (const Tile::Axis & axis : tile.axes)
  {
    const int     step = OffsetStep(tile.box, axis.index);
    const uint8_t touches = Touches(axis.index);
    const uint8_t both = touches | Continues(axis.index);
    m_Offsets.Reset(count);
    m_Offsets.AddWhere(
      step, count, [=](int offset) { return static_cast<uint8_t>(relations[offset] & both) == touches; });
    // Each short loop keeps many faces in flight, where one long one would take them one by one.
    m_EdgeOfFace.resize(m_Offsets.size());
    std::transform(
      m_Offsets.begin(), m_Offsets.end(), m_EdgeOfFace.begin(), [&, pieces = m_PieceOf.data()](int offset) {
        return EdgeBetween(pieces[offset], pieces[offset - step]);
      });
    m_WeightOfFace.resize(m_Offsets.size());
    std::transform(m_Offsets.begin(), m_Offsets.end(), m_WeightOfFace.begin(), [&, axis](int offset) {
      const int pixel = IndexAt(offset);
      return tile.FaceWeight(pixel, pixel - axis.stride, axis);
    });
    for (size_t face = 0; face < m_Offsets.size(); ++face)
    {
      m_Result.graph.edges[m_EdgeOfFace[face]].Merge({ 0, 0, 1, m_WeightOfFace[face] });
    }
  }
}

void
PieceFinder::Encode()
{
  std::vector<PieceRun> & runs = m_Result.runs;
  runs.resize(m_SpanStarts.size());
  size_t   count = 0;
  uint16_t last = m_PieceOf.front();
  for (size_t span = 0; span + 1 < m_SpanStarts.size(); ++span)
  {
    const uint16_t piece = m_PieceOf[m_SpanStarts[span]];
    count += std::exchange(last, piece) != piece;
    runs[count] = { static_cast<uint16_t>(m_SpanStarts[span + 1]), piece };
  }
  runs.resize(count + 1);
}

void
PieceFinder::PaintPieces(Tile & tile) const
{
  const uint16_t * pieces = m_PieceOf.data();
  tile.ForEachRow([&](int begin, int end) {
    std::transform(pieces, pieces + (end - begin), &tile.labels[begin], [](uint16_t piece) {
      return piece == PieceRun::Outside ? Tile::NoLabel : int32_t{ piece };
    });
    pieces += end - begin;
  });
}

void
PieceFinder::MergeStep(Tile & tile, int side, const Box & neighbourBox, const std::vector<PieceRun> & neighbourRuns)
{
  const Tile::Axis & axis =
    *std::find_if(tile.axes.begin(), tile.axes.end(), [side](const Tile::Axis & a) { return a.index == side / 2; });
  const int inwards = side % 2 == 0 ? axis.stride : -axis.stride;
  const Box beyond = tile.Beyond(side);
  if (m_IsBlank)
  {
    // The neighbour's pixels lie in the halo, so the tile is inside the mask if they are.
    DecodeRuns(neighbourRuns, neighbourBox, beyond, [&](const Coordinates &, int64_t length, uint16_t piece) {
      if (piece != PieceRun::Outside)
      {
        AddFaces(
          0, TilePieces::Across(side, piece), static_cast<int>(length), static_cast<double>(length) * axis.faceWeight);
      }
    });
    return;
  }
  const int64_t width = beyond.Extent(0);
  DecodeRows(neighbourRuns, neighbourBox, beyond, tile.padded, [&](const uint16_t * pieces, int64_t place) {
    std::transform(pieces, pieces + width, &tile.labels[place], [side](uint16_t piece) {
      return piece == PieceRun::Outside ? Tile::NoLabel : static_cast<int32_t>(TilePieces::Across(side, piece));
    });
  });

  // The rim is walked in lines along its fastest axis.
  Box rim = beyond;
  rim.begin[axis.index] += inwards > 0 ? 1 : -1;
  rim.end[axis.index] = rim.begin[axis.index] + 1;
  const int  across = axis.index == 0 ? 1 : 0;
  const int  offsetStep = OffsetStep(tile.box, across);
  const int  indexStep = OffsetStep(tile.padded, across);
  const auto length = static_cast<int>(rim.Extent(across));
  rim.end[across] = rim.begin[across] + 1;
  rim.ForEachPixel([&](const Coordinates & start) {
    const uint16_t * own = &m_PieceOf[tile.box.Offset(start)];
    for (int pixel = tile.Index(start), end = pixel + length * indexStep; pixel < end;
         pixel += indexStep, own += offsetStep)
    {
      if (const int32_t other = tile.labels[pixel - inwards]; other != Tile::NoLabel && *own != PieceRun::Outside)
      {
        AddFaces(*own, other, 1, tile.FaceWeight(pixel, pixel - inwards, axis));
      }
    }
  });
}

inline uint32_t
PieceFinder::EdgeBetween(uint32_t a, uint32_t b)
{
  return m_EdgeOfPair.InsertLazily(KeyTable::PairKey(a, b), [&] {
    m_Result.graph.edges.push_back({ a, b, 0, 0.0 });
    return static_cast<uint32_t>(m_Result.graph.edges.size() - 1);
  });
}

inline void
PieceFinder::AddFaces(uint32_t a, uint32_t b, int faces, double boundary)
{
  const uint32_t edge = EdgeBetween(a, b);
  m_Result.graph.edges[edge].Merge({ a, b, static_cast<uint64_t>(faces), boundary });
}
} // namespace itk::icseg
