#include "icsegPieceFinder.h"

namespace itk::icseg
{
template <typename TVisitor>
void
PieceFinder::ForEachOverlap(const Tile & tile, TVisitor && visit) const
{
  const auto rows = static_cast<int>(m_FirstSpanOfRow.size() - 1);
  const auto rowsPerSlice = static_cast<int>(tile.box.Extent(1));
  for (const Tile::Axis & axis : tile.axes)
  {
    if (axis.index == 0)
    {
      continue;
    }
    const int rowStep = axis.index == 1 ? 1 : rowsPerSlice;
    for (int row = rowStep; row < rows; ++row)
    {
      if (axis.index == 1 && row % rowsPerSlice == 0)
      {
        continue;
      }
      uint32_t earlier = m_FirstSpanOfRow[row - rowStep];
      for (uint32_t span = m_FirstSpanOfRow[row]; span < m_FirstSpanOfRow[row + 1];)
      {
        visit(span, earlier, axis);
        const int lead = m_Spans[span].end - axis.stride - m_Spans[earlier].end;
        span += lead <= 0;
        earlier += lead >= 0;
      }
    }
  }
}

void
PieceFinder::Find(Tile & tile, const Grid & grid, const NoiseLaw & law)
{
  FindSpans(tile);
  DisjointSets connected(m_Spans.size());
  ForEachOverlap(tile, [&](uint32_t span, uint32_t earlier, const Tile::Axis &) {
    if (m_Spans[span].label == m_Spans[earlier].label)
    {
      connected.Unite(span, earlier);
    }
  });
  MeasurePieces(tile, grid, law, connected.Groups());
  for (const Span & span : m_Spans)
  {
    std::fill(tile.labels.begin() + span.begin, tile.labels.begin() + span.end, span.label);
  }
  MeasureEdges(tile);
  Encode();
}

void
PieceFinder::FindSpans(const Tile & tile)
{
  m_Spans.clear();
  m_FirstSpanOfRow.assign(1, 0);
  const int32_t * labels = tile.labels.data();
  tile.ForEachRow([&](int begin, int end) {
    for (int pixel = begin + 1; pixel < end; ++pixel)
    {
      if (labels[pixel] != labels[pixel - 1])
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
PieceFinder::MeasurePieces(const Tile & tile, const Grid & grid, const NoiseLaw & law, const Grouping & pieceOfSpan)
{
  // Sums are taken about each piece's first pixel, which makes them exactly 0 for a flat piece.
  struct Sums
  {
    double value;
    double statistic;
  };
  std::vector<Sums>     sums;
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
        const auto firstPixel = static_cast<uint64_t>(grid.Whole().Offset(start) + span.begin - tile.Index(start));
        pieces.push_back({ { 0.0, tile.statistics[span.begin] },
                           0.0,
                           0,
                           tile.values[span.begin],
                           0.0,
                           firstPixel,
                           tile.origins[span.label] });
        sums.push_back({});
      }
      span.label = number;

      Region piece = pieces[number];
      Sums   sum = sums[number];
      piece.pixels += span.end - span.begin;
      for (int pixel = span.begin; pixel < span.end; ++pixel)
      {
        const double step = tile.values[pixel] - piece.mean;
        const double weight = tile.weights[pixel];
        sum.value += step;
        piece.squares += step * step;
        piece.fit.weight += weight;
        sum.statistic += weight * (tile.statistics[pixel] - piece.fit.level);
        piece.deviance += weight * law.Deviance(tile.statistics[pixel], piece.fit.level);
      }
      pieces[number] = piece;
      sums[number] = sum;
    }
    ++row;
  });

  for (size_t number = 0; number < pieces.size(); ++number)
  {
    Region &     piece = pieces[number];
    const double step = sums[number].value / static_cast<double>(piece.pixels);
    piece.mean += step;
    piece.squares = std::max(piece.squares - step * sums[number].value, 0.0);
    const double level = piece.fit.level + sums[number].statistic / piece.fit.weight;
    piece.deviance = std::max(piece.deviance - piece.fit.weight * law.Deviance(level, piece.fit.level), 0.0);
    piece.fit.level = level;
  }
}

void
PieceFinder::MeasureEdges(const Tile & tile)
{
  m_EdgeOfPair.Clear();
  m_Result.graph.edges.clear();
  const auto addOverlap = [&](uint32_t index, uint32_t earlierIndex, const Tile::Axis & axis) {
    const Span & span = m_Spans[index];
    const Span & earlier = m_Spans[earlierIndex];
    if (span.label == earlier.label || span.label == Tile::NoLabel || earlier.label == Tile::NoLabel)
    {
      return;
    }
    const int begin = std::max(span.begin, earlier.begin + axis.stride);
    const int end = std::min(span.end, earlier.end + axis.stride);
    double    boundary = 0.0;
    for (int pixel = begin; pixel < end; ++pixel)
    {
      boundary += tile.FaceWeight(pixel, pixel - axis.stride, axis);
    }
    AddFaces(span.label, earlier.label, end - begin, boundary);
  };
  for (size_t row = 0; row + 1 < m_FirstSpanOfRow.size(); ++row)
  {
    for (uint32_t span = m_FirstSpanOfRow[row] + 1; span < m_FirstSpanOfRow[row + 1]; ++span)
    {
      addOverlap(span, span - 1, tile.axes.front());
    }
  }
  ForEachOverlap(tile, addOverlap);
}

void
PieceFinder::Encode()
{
  std::vector<PieceRun> & runs = m_Result.runs;
  runs.clear();
  int offset = 0;
  for (const Span & span : m_Spans)
  {
    offset += span.end - span.begin;
    const uint16_t piece = span.label == Tile::NoLabel ? PieceRun::Outside : static_cast<uint16_t>(span.label);
    if (runs.empty() || runs.back().piece != piece)
    {
      runs.push_back({ 0, piece });
    }
    runs.back().end = static_cast<uint16_t>(offset);
  }
}

void
PieceFinder::Join(const Tile & tile, int side, const Box & neighbourBox, const std::vector<PieceRun> & neighbourRuns)
{
  const Tile::Axis & axis =
    *std::find_if(tile.axes.begin(), tile.axes.end(), [side](const Tile::Axis & a) { return a.index == side / 2; });
  const int inwards = side % 2 == 0 ? axis.stride : -axis.stride;
  DecodeRuns(
    neighbourRuns, neighbourBox, tile.Beyond(side), [&](const Coordinates & start, int64_t length, uint16_t piece) {
      const int begin = tile.Index(start);
      for (int pixel = begin; piece != PieceRun::Outside && pixel < begin + length; ++pixel)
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

void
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
