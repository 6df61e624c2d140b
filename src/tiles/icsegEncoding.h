#ifndef icsegEncoding_h
#define icsegEncoding_h

#include "tiles/icsegPartition.h"

namespace itk::icseg
{

/** A tile's labels as runs, made without a sweep. Its pieces are its labels, and need not be connected. */
struct EncodedTile
{
  /** `labels` are the tile's, in raster order. */
  static EncodedTile
  Of(const std::vector<uint32_t> & labels);

  uint32_t
  LabelAt(int64_t offset) const
  {
    return labelOfPiece[RunAt(runs, offset)->piece];
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(runs, labelOfPiece);
  }

  std::vector<PieceRun> runs;
  std::vector<uint32_t> labelOfPiece;
};

/** The regions are the labels. A tile without runs is all 0. */
Labelling
Assembled(const Lattice & lattice, std::vector<EncodedTile> tiles);

} // namespace itk::icseg

#endif
