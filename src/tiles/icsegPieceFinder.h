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
#ifndef icsegPieceFinder_h
#define icsegPieceFinder_h

#include "support/icsegIndexList.h"
#include "tiles/icsegPartition.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** A tile's labels in compressed form, with the graph of its pieces. */
struct TilePieces
{
  /** The end of an edge that lies in the tile across `side`. */
  static uint32_t
  Across(int side, uint16_t piece)
  {
    return static_cast<uint32_t>(side + 1) << 16 | piece;
  }

  /** The side that an edge's end lies across, or -1 if it lies in this tile. */
  static int
  SideOf(uint32_t end)
  {
    return static_cast<int>(end >> 16) - 1;
  }

  static uint16_t
  PieceOf(uint32_t end)
  {
    return static_cast<uint16_t>(end);
  }

  /** All but the runs, which stay where they were made. */
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(graph.regions, graph.edges);
  }

  std::vector<PieceRun> runs;
  RegionGraph           graph;
  std::string           note; ///< It goes with the runs, into the PieceMap.
};

/** Finds the connected pieces of a tile's labels, and measures them and their boundaries. */
class PieceFinder
{
public:
  /** Pieces are numbered in raster order. */
  void
  Find(const Tile & tile, const Grid & grid, const NoiseLaw & law);

  /** Replaces the labels of the tile itself with the pieces' numbers. */
  void
  PaintPieces(Tile & tile) const;

  /** Makes a blank tile one piece, or none if `value` is NaN. The tile need not be unpacked. */
  void
  TakeBlank(const Tile & tile, const Grid & grid, const ImageModel & model, const PerChannel & value, uint64_t origin);

  /** Adds the edges to the pieces of a finished neighbour. Its pixels in the halo are labelled as Across() gives them.
   */
  void
  MergeStep(Tile & tile, int side, const Box & neighbourBox, const std::vector<PieceRun> & neighbourRuns);

  const TilePieces &
  Result() const
  {
    return m_Result;
  }

private:
  // Pixels are known by their offsets in the tile's raster order, without the halo. A span is a run of one label
  // within one row.

  /** The tile's index for the pixel at an offset. */
  int
  IndexAt(int offset) const
  {
    return offset + m_HaloBefore[m_Width.Quotient(offset)];
  }

  void
  CompareNeighbours(const Tile & tile);

  /** Finds the spans, and groups those that touch and have one label. */
  Grouping
  ConnectSpans(const Tile & tile);

  void
  NumberPieces(const Tile & tile, const Grid & grid, const Grouping & groups);
  void
  MeasurePieces(const Tile & tile, const NoiseLaw & law, int channel);
  void
  MeasureEdges(const Tile & tile);
  void
  Encode();

  /** Its index. It is added if it is new. */
  uint32_t
  EdgeBetween(uint32_t a, uint32_t b);
  void
  AddFaces(uint32_t a, uint32_t b, int faces, double boundary);

  std::vector<int>      m_HaloBefore; ///< For each row.
  Divisor               m_Width;
  std::vector<uint8_t>  m_Relations;  ///< Of each pixel to the one before it along each axis.
  IndexList             m_SpanStarts; ///< And the end of the last.
  std::vector<uint16_t> m_PieceOf;    ///< For each pixel. Until the pieces are numbered, its span.
  IndexList             m_Offsets;
  std::vector<uint32_t> m_EdgeOfFace;
  std::vector<float>    m_WeightOfFace;
  KeyTable              m_EdgeOfPair;
  TilePieces            m_Result;
  bool                  m_IsBlank{};
};
} // namespace itk::icseg

#endif
