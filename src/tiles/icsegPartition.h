#ifndef icsegPartition_h
#define icsegPartition_h

#include "graph/icsegRegionGraph.h"
#include "tiles/icsegLattice.h"

namespace itk::icseg
{
/** A tile's pixels belong to piece `piece` up to offset `end` in its raster order. Runs carry on across rows. */
struct PieceRun
{
  static constexpr uint16_t Outside = UINT16_MAX;
  static_assert(MostPixelsPerTile < Outside, "Offsets and pieces have 16 bits.");

  uint16_t end{};
  uint16_t piece{};
};

/** Calls `visit(start, length, piece)` for the parts of rows in `box`, which must lie within the tile. */
template <typename TVisitor>
void
DecodeRuns(const std::vector<PieceRun> & runs, const Box & tile, const Box & box, TVisitor && visit)
{
  const PieceRun * run = runs.data();
  box.ForEachRow([&](Coordinates start) {
    int64_t       offset = tile.Offset(start);
    const int64_t rowEnd = offset + box.Extent(0);
    while (offset < rowEnd)
    {
      while (run->end <= offset)
      {
        ++run;
      }
      const int64_t length = std::min<int64_t>(run->end, rowEnd) - offset;
      visit(start, length, run->piece);
      start[0] += length;
      offset += length;
    }
  });
}

/** Which piece each pixel belongs to. A piece is a connected part of a region within one tile. */
class PieceMap
{
public:
  static constexpr uint32_t Outside = UINT32_MAX;

  explicit PieceMap(const Lattice & tiles)
    : lattice(tiles)
    , runs(tiles.NumberOfTiles())
    , firstPiece(tiles.NumberOfTiles())
  {}

  /** Calls `visit(start, length, piece)` for the part of `box` in one tile, with pieces numbered across the image. */
  template <typename TVisitor>
  void
  ForEachRun(size_t tile, const Box & box, TVisitor && visit) const
  {
    const Box tileBox = lattice.TileBox(tile);
    DecodeRuns(
      runs[tile], tileBox, tileBox.Intersection(box), [&](const Coordinates & start, int64_t length, uint16_t piece) {
        visit(start, length, piece == PieceRun::Outside ? Outside : firstPiece[tile] + piece);
      });
  }

  Lattice                            lattice;
  std::vector<std::vector<PieceRun>> runs;
  std::vector<uint32_t>              firstPiece;
};

/** A labelling of the image with its region graph. Merging regions leaves the pixels alone. */
struct Partition
{
  std::shared_ptr<const PieceMap> pieces;
  std::vector<uint32_t>           regionOfPiece;
  RegionGraph                     graph;

  size_t
  NumberOfRegions() const
  {
    return graph.regions.size();
  }

  double
  Deviance() const
  {
    return graph.Sum().deviance;
  }

  Terms
  Evaluate(const Criterion & criterion) const
  {
    return criterion.Evaluate(graph.Sum());
  }

  Partition
  Grouped(const Grouping & groups, const NoiseLaw & law) const
  {
    Partition result{ pieces, regionOfPiece, graph.Contracted(groups, law) };
    for (uint32_t & region : result.regionOfPiece)
    {
      region = groups.groupOf[region];
    }
    return result;
  }

  /** With the regions joined that touch and have the same origin. */
  Partition
  Connected(const NoiseLaw & law) const
  {
    return Grouped(graph.ConnectedOrigins(), law);
  }
};
} // namespace itk::icseg

#endif
