#include "tiles/icsegPieceFinder.h"

#include <utility>

namespace itk::icseg
{
namespace
{
static_assert(MostPixelsPerTile <= 1 << 15, "A tile may have a span for each pixel, and two must fit an int.");

/** Two spans that touch, as one index. */
int
Overlap(uint32_t later, uint32_t earlier)
{
  return static_cast<int>(later << 16 | earlier);
}

uint32_t
LaterOf(int overlap)
{
  return static_cast<uint32_t>(overlap) >> 16;
}

uint32_t
EarlierOf(int overlap)
{
  return static_cast<uint16_t>(overlap);
}
} // namespace

void
PieceFinder::Find(Tile & tile, const Grid & grid, const NoiseLaw & law)
{
  m_IsBlank = false;
  FindSpans(tile);
  DisjointSets connected(m_Spans.size());
  for (const Tile::Axis & axis : tile.axes)
  {
    FindOverlaps(tile, axis);
    for (const int overlap : m_Continuations)
    {
      connected.Unite(LaterOf(overlap), EarlierOf(overlap));
    }
  }
  NumberPieces(tile, grid, connected.Groups());
  for (int channel = 0; channel < tile.numberOfChannels; ++channel)
  {
    MeasurePieces(tile, law, channel);
  }
  PaintRim(tile);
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
    const auto firstPixel = static_cast<uint64_t>(grid.Whole().Offset(tile.box.begin));
    const Fit  fit{ static_cast<double>(pixels),
                   PerChannel::From(model.NumberOfStatistics(), [&](int channel) { return statistics[channel]; }) };
    m_Result.graph.regions.push_back({ fit, 0.0, pixels, value, PerChannel::Zeros(value.size()), firstPixel, origin });
  }
}

void
PieceFinder::FindSpans(const Tile & tile)
{
  m_Spans.clear();
  m_FirstSpanOfRow.assign(1, 0);
  const int32_t * labels = tile.labels.data();
  m_Changes.Reset(tile.box.Extent(0));
  tile.ForEachRow([&](int begin, int end) {
    if (!std::equal(labels + begin + 1, labels + end, labels + begin))
    {
      m_Changes.clear();
      for (int pixel = begin + 1; pixel < end; ++pixel)
      {
        m_Changes.AddIf(labels[pixel] != labels[pixel - 1], pixel);
      }
      for (const int pixel : m_Changes)
      {
        m_Spans.push_back({ begin, pixel, labels[begin] });
        begin = pixel;
      }
    }
    m_Spans.push_back({ begin, end, labels[begin] });
    m_FirstSpanOfRow.push_back(static_cast<uint32_t>(m_Spans.size()));
  });
}

void
PieceFinder::FindOverlaps(const Tile & tile, const Tile::Axis & axis)
{
  IndexList & contacts = m_Contacts[axis.index];
  contacts.Reset(2 * m_Spans.size());
  m_Continuations.Reset(2 * m_Spans.size());
  if (axis.index == 0)
  {
    for (uint32_t span = 1; span < m_Spans.size(); ++span)
    {
      contacts.AddIf(m_Spans[span].begin == m_Spans[span - 1].end, Overlap(span, span - 1));
    }
    return;
  }

  // Two rows end together, so one walk serves all the rows of a slice, or across slices all those of the tile.
  const size_t rows = m_FirstSpanOfRow.size() - 1;
  const size_t rowsPerSlice = tile.box.Extent(1);
  const size_t rowStep = axis.index == 1 ? 1 : rowsPerSlice;
  const size_t rowsPerWalk = axis.index == 1 ? rowsPerSlice : rows;
  const Span * spans = m_Spans.data();
  for (size_t row = 0; row < rows; row += rowsPerWalk)
  {
    const uint32_t end = m_FirstSpanOfRow[row + rowsPerWalk];
    for (uint32_t earlier = m_FirstSpanOfRow[row], span = m_FirstSpanOfRow[row + rowStep]; span < end;)
    {
      const bool isSame = spans[span].label == spans[earlier].label;
      const int  lead = spans[span].end - axis.stride - spans[earlier].end;
      m_Continuations.AddIf(isSame, Overlap(span, earlier));
      contacts.AddIf(!isSame, Overlap(span, earlier));
      span += lead <= 0;
      earlier += lead >= 0;
    }
  }
}

void
PieceFinder::NumberPieces(const Tile & tile, const Grid & grid, const Grouping & pieceOfSpan)
{
  std::vector<int32_t>  pieceOfGroup(pieceOfSpan.count, Tile::NoLabel);
  std::vector<Region> & pieces = m_Result.graph.regions;
  pieces.clear();

  size_t row = 0;
  tile.box.ForEachRow([&](const Coordinates & start) {
    for (uint32_t index = m_FirstSpanOfRow[row]; index < m_FirstSpanOfRow[row + 1]; ++index)
    {
      Span & span = m_Spans[index];
      if (span.label == Tile::NoLabel)
      {
        continue;
      }
      int32_t & number = pieceOfGroup[pieceOfSpan.groupOf[index]];
      if (number == Tile::NoLabel)
      {
        number = static_cast<int32_t>(pieces.size());
        Region & piece = pieces.emplace_back();
        piece.fit.level =
          PerChannel::From(tile.numberOfStatistics, [&](int channel) { return tile.Statistics(channel)[span.begin]; });
        piece.mean =
          PerChannel::From(tile.numberOfChannels, [&](int channel) { return tile.Values(channel)[span.begin]; });
        piece.squares = PerChannel::Zeros(tile.numberOfChannels);
        piece.firstPixel = static_cast<uint64_t>(grid.Whole().Offset(start) + span.begin - tile.Index(start));
        piece.origin = tile.origins[span.label];
      }
      span.label = number;
      pieces[number].pixels += span.end - span.begin;
      pieces[number].fit.weight += span.end - span.begin;
    }
    ++row;
  });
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
    double value;
    double squares;
    double weight;
    double statistic;
    double deviance;
  };
  std::vector<Region> & pieces = m_Result.graph.regions;
  std::vector<Sums>     sums(pieces.size());
  // One loop serves a channel and the statistic of the same number. There may be fewer of those.
  const bool     hasStatistic = channel < tile.numberOfStatistics;
  const int      statistic = hasStatistic ? channel : 0;
  const double * values = tile.Values(channel);
  const double * statistics = tile.Statistics(statistic);
  for (const Span & span : m_Spans)
  {
    if (span.label == Tile::NoLabel)
    {
      continue;
    }
    const double firstValue = pieces[span.label].mean[channel];
    const double firstStatistic = pieces[span.label].fit.level[statistic];
    Sums         sum = sums[span.label];
    for (int pixel = span.begin; pixel < span.end; ++pixel)
    {
      const double step = values[pixel] - firstValue;
      const double weight = tile.weights[pixel];
      sum.value += step;
      sum.squares += step * step;
      sum.weight += weight;
      sum.statistic += weight * (statistics[pixel] - firstStatistic);
      sum.deviance += weight * law.Deviance(statistics[pixel], firstStatistic);
    }
    sums[span.label] = sum;
  }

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
  for (const Tile::Axis & axis : tile.axes)
  {
    for (const int overlap : m_Contacts[axis.index])
    {
      const Span & span = m_Spans[LaterOf(overlap)];
      const Span & earlier = m_Spans[EarlierOf(overlap)];
      if (span.label == Tile::NoLabel || earlier.label == Tile::NoLabel)
      {
        continue;
      }
      const int begin = std::max(span.begin, earlier.begin + axis.stride);
      const int end = std::min(span.end, earlier.end + axis.stride);
      // Most contacts are of one or two faces. Taking those without a loop spares a mispredicted branch.
      const auto faceAt = [&](int pixel) { return tile.FaceWeight(pixel, pixel - axis.stride, axis); };
      double     boundary = faceAt(begin) + static_cast<double>(end - begin > 1) * faceAt(end - 1);
      for (int pixel = begin + 1; pixel < end - 1; ++pixel)
      {
        boundary += faceAt(pixel);
      }
      AddFaces(span.label, earlier.label, end - begin, boundary);
    }
  }
}

void
PieceFinder::Encode()
{
  std::vector<PieceRun> & runs = m_Result.runs;
  runs.resize(m_Spans.size() + 1);
  size_t  count = 0;
  int     offset = 0;
  int32_t last = m_Spans.front().label;
  for (const Span & span : m_Spans)
  {
    static_assert(static_cast<uint16_t>(Tile::NoLabel) == PieceRun::Outside);
    offset += span.end - span.begin;
    count += std::exchange(last, span.label) != span.label;
    runs[count] = { static_cast<uint16_t>(offset), static_cast<uint16_t>(span.label) };
  }
  runs.resize(count + 1);
}

void
PieceFinder::PaintPieces(Tile & tile) const
{
  for (const Span & span : m_Spans)
  {
    std::fill(tile.labels.begin() + span.begin, tile.labels.begin() + span.end, span.label);
  }
}

void
PieceFinder::PaintRim(Tile & tile) const
{
  size_t row = 0;
  tile.box.ForEachRow([&](const Coordinates & start) {
    const Span * first = &m_Spans[m_FirstSpanOfRow[row]];
    const Span * last = &m_Spans[m_FirstSpanOfRow[++row] - 1];
    tile.labels[first->begin] = first->label;
    tile.labels[last->end - 1] = last->label;
    const bool isOnRim = std::any_of(tile.axes.begin(), tile.axes.end(), [&](const Tile::Axis & axis) {
      return axis.index > 0 &&
             (start[axis.index] == tile.box.begin[axis.index] || start[axis.index] == tile.box.end[axis.index] - 1);
    });
    for (const Span * span = first; isOnRim && span <= last; ++span)
    {
      std::fill(tile.labels.begin() + span->begin, tile.labels.begin() + span->end, span->label);
    }
  });
}

void
PieceFinder::Join(Tile & tile, int side, const Box & neighbourBox, const std::vector<PieceRun> & neighbourRuns)
{
  const Tile::Axis & axis =
    *std::find_if(tile.axes.begin(), tile.axes.end(), [side](const Tile::Axis & a) { return a.index == side / 2; });
  const int inwards = side % 2 == 0 ? axis.stride : -axis.stride;
  DecodeRuns(
    neighbourRuns, neighbourBox, tile.Beyond(side), [&](const Coordinates & start, int64_t length, uint16_t piece) {
      if (piece == PieceRun::Outside)
      {
        return;
      }
      if (m_IsBlank)
      {
        // The neighbour's pixels lie in the halo, so the tile is inside the mask if they are.
        AddFaces(
          0, TilePieces::Across(side, piece), static_cast<int>(length), static_cast<double>(length) * axis.faceWeight);
        return;
      }
      const int begin = tile.Index(start);
      std::fill_n(&tile.labels[begin], length, static_cast<int32_t>(TilePieces::Across(side, piece)));
      for (int pixel = begin; pixel < begin + length; ++pixel)
      {
        if (tile.labels[pixel + inwards] != Tile::NoLabel)
        {
          AddFaces(tile.labels[pixel + inwards],
                   TilePieces::Across(side, piece),
                   1,
                   tile.FaceWeight(pixel, pixel + inwards, axis));
        }
      }
    });
}

inline void
PieceFinder::AddFaces(uint32_t a, uint32_t b, int faces, double boundary)
{
  std::vector<Edge> & edges = m_Result.graph.edges;
  const uint32_t      index = m_EdgeOfPair.Insert(KeyTable::PairKey(a, b), static_cast<uint32_t>(edges.size()));
  if (index == edges.size())
  {
    edges.push_back({ a, b, 0, 0.0 });
  }
  edges[index].faces += faces;
  edges[index].boundary += boundary;
}
} // namespace itk::icseg
